"""GILP's half of against_gilp.py. It runs in GILP's own environment, with no Sagitta."""

import json
import sys
from pathlib import Path
from statistics import median
from time import process_time

import numpy as np
from gilp.simplex import LP
from gilp.visualize import bnb_visual, simplex_visual

request = json.load(sys.stdin)
seconds = []
for _ in range(request["repeats"] + 1):
    began = process_time()
    lp = LP(*(np.array(request[key], dtype=float) for key in "Abc"))
    figure = bnb_visual(lp)[-1] if request["tree"] else simplex_visual(lp)
    seconds.append(process_time() - began)
figure.write_html(Path(request["file"]))
print(median(seconds[1:]))
