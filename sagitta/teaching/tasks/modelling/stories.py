"""Stories to model, each with its variables and its reference model.

Part of generator 3, whose output never changes. A model writes each number as its story states it.
"""

from collections.abc import Mapping
from typing import NamedTuple


class ModelStory(NamedTuple):
    """A story in Markdown, what its variables count, and its model."""

    kind: str
    text: str
    meanings: Mapping[str, str]
    model: str


STORIES = {
    "tailor": ModelStory(
        "a product mix",
        "A tailor makes trousers and jackets for a school. A pair of trousers takes 2 metres of "
        "cotton and 3 of polyester, and earns 50. A jacket takes 5 metres of cotton and 4 of "
        "polyester, and earns 80. There are 1500 metres of cotton and 1900 of polyester. The "
        "tailor wants to earn the most.",
        {"t": "trousers", "j": "jackets"},
        "max 50t + 80j; cotton: 2t + 5j <= 1500; polyester: 3t + 4j <= 1900; t, j >= 0",
    ),
    "canteen": ModelStory(
        "a diet",
        "A canteen serves rice and beans. A scoop of rice costs 20 cents, and has 4 grams of "
        "protein and 180 kcal of energy. A scoop of beans costs 45 cents, and has 9 grams of "
        "protein and 120 kcal. A meal needs at least 30 grams of protein and 700 kcal, and a plate "
        "has room for 8 scoops. The canteen wants the cheapest meal.",
        {"r": "scoops of rice", "b": "scoops of beans"},
        """min 20r + 45b; protein: 4r + 9b >= 30; energy: 180r + 120b >= 700
        room: r + b <= 8; r, b >= 0""",
    ),
    "coffee": ModelStory(
        "a blend",
        "A roaster blends mild beans, at 6 a kilo, with dark ones, at 9 a kilo. On her scale of "
        "strength the mild ones score 30 and the dark ones 80, and a blend scores the average of "
        "what is in it. She needs at least 200 kilos that score 55 or more, and can get only 150 "
        "kilos of the mild beans. She wants to pay the least.",
        {"m": "kilos of mild beans", "d": "kilos of dark beans"},
        """min 6m + 9d; coffee: m + d >= 200; strength: 30m + 80d >= 55(m + d)
        "the supply of mild beans": m <= 150; m, d >= 0""",
    ),
    "juice": ModelStory(
        "a product mix",
        "An orchard presses apple juice and cider. A barrel of juice sells for 90 and costs 35 to "
        "make. A barrel of cider sells for 140 and costs 60. Juice takes 8 crates of fruit a "
        "barrel and cider 12, and there are 960 crates. At most 50 barrels of cider can be sold, "
        "and a shop has been promised 20 barrels of juice. The orchard wants the most profit.",
        {"j": "barrels of juice", "c": "barrels of cider"},
        """max (90 - 35)j + (140 - 60)c; fruit: 8j + 12c <= 960; "sales of cider": c <= 50
        "the shop's order": j >= 20; j, c >= 0""",
    ),
    "fund": ModelStory(
        "an investment",
        "A club has up to 60,000 euros to invest for a year. Bonds pay 4%, shares are "
        "expected to pay "
        "9%, and a deposit pays 3%. By the club's rules, at least 8,000 stays on deposit, and it "
        "puts no more in shares than in bonds. The club wants the most income.",
        {"b": "euros in bonds", "s": "euros in shares", "d": "euros on deposit"},
        """max 0.04b + 0.09s + 0.03d; money: b + s + d <= 60000; "the deposit": d >= 8000
        "shares against bonds": s <= b; b, s, d >= 0""",
    ),
    "lifeguards": ModelStory(
        "shifts",
        "A beach is open in the morning, at noon and in the evening. A lifeguard on the early "
        "shift works the morning and noon, and is paid 110. One on the late shift works noon and "
        "the evening, for 120. One on the split shift works the morning and the evening, for 140. "
        "The beach needs 6 on duty in the morning, 14 at noon and 9 in the evening, and wants to "
        "pay the least. Fractions of a lifeguard will do.",
        {"e": "early lifeguards", "l": "late lifeguards", "s": "split lifeguards"},
        """min 110e + 120l + 140s; "cover in the morning": e + s >= 6
        "cover at noon": e + l >= 14; "cover in the evening": l + s >= 9; e, l, s >= 0""",
    ),
    "gravel": ModelStory(
        "transport",
        "The north pit can supply 90 loads of gravel, and the south pit 120. A bridge needs 70 "
        "loads and a road 100. A load from the north costs 14 to take to the bridge and 25 to the "
        "road. From the south it costs 19 to the bridge and 11 to the road. The builder wants to "
        "pay the least, and a site may get more than it needs.",
        {
            "nb": "loads from north to bridge",
            "nr": "loads from north to road",
            "sb": "loads from south to bridge",
            "sr": "loads from south to road",
        },
        """min 14nb + 25nr + 19sb + 11sr; "gravel from the north": nb + nr <= 90
        "gravel from the south": sb + sr <= 120; "gravel to the bridge": nb + sb >= 70
        "gravel to the road": nr + sr >= 100; nb, nr, sb, sr >= 0""",
    ),
    "candles": ModelStory(
        "stock",
        "A workshop must deliver exactly 300 boxes of candles in November and 800 in December. It "
        "starts with 40 boxes, and is to end with none. It can make 650 boxes a month, at 7 each "
        "in November and 10 in December. A box that is kept from November to December costs 2 "
        "more. The workshop wants to spend the least.",
        {"n": "boxes made in November", "d": "boxes made in December", "k": "boxes kept"},
        """min 7n + 10d + 2k; "November's stock": 40 + n - k = 300; "December's stock": k + d = 800
        "November's output": n <= 650; "December's output": d <= 650; n, d, k >= 0""",
    ),
    "pottery": ModelStory(
        "a product mix",
        "A pottery makes mugs, bowls and vases, which earn 9, 14 and 30 each. They take 4, 7 and "
        "15 lumps of clay, and 10, 12 and 35 minutes at the wheel. This week there are "
        "900 lumps of clay and 2400 minutes. The potter never makes more vases than mugs "
        "and bowls together, and wants to earn the most.",
        {"m": "mugs", "b": "bowls", "v": "vases"},
        """max 9m + 14b + 30v; clay: 4m + 7b + 15v <= 900
        "time at the wheel": 10m + 12b + 35v <= 2400
        "the number of vases": v <= m + b; m, b, v >= 0""",
    ),
    "hens": ModelStory(
        "a diet",
        "Hens are fed on maize, peas and oats, at 25, 40 and 18 cents a kilo. A kilo has 90, 220 "
        "and 110 grams of protein, and 20, 55 and 100 grams of fibre, in that order. Each day the "
        "flock needs at least 3000 grams of protein, and at most 1500 grams of fibre. It eats at "
        "most 30 kilos. The farmer wants to pay the least.",
        {"m": "kilos of maize", "p": "kilos of peas", "o": "kilos of oats"},
        """min 25m + 40p + 18o; protein: 90m + 220p + 110o >= 3000
        fibre: 20m + 55p + 100o <= 1500; appetite: m + p + o <= 30; m, p, o >= 0""",
    ),
    "bronze": ModelStory(
        "a blend",
        "A foundry needs exactly 500 kilos of bronze for a bell, with 20% to 24% of tin. It can "
        "melt copper, which has no tin, at 8 a kilo; pure tin, at 26; and scrap, which has 10% of "
        "tin, at 5. There are only 300 kilos of scrap. The foundry wants to pay the least.",
        {"c": "kilos of copper", "t": "kilos of tin", "s": "kilos of scrap"},
        """min 8c + 26t + 5s; "the weight": c + t + s = 500
        "the least tin": t + 0.1s >= 0.2(c + t + s)
        "the most tin": t + 0.1s <= 0.24(c + t + s); "the scrap": s <= 300; c, t, s >= 0""",
    ),
    "helpdesk": ModelStory(
        "shifts",
        "A help desk never closes. People start at midnight, at dawn, at noon or at dusk, and "
        "each works the period in which they start and the next. It needs 5 people in the period "
        "from midnight, 18 from dawn, 24 from noon and 11 from dusk. Who starts at midnight or at "
        "dusk is paid 190, and the others 150. The desk wants to pay the least. Fractions of a "
        "person will do.",
        {
            "a": "people starting at midnight",
            "b": "people starting at dawn",
            "c": "people starting at noon",
            "d": "people starting at dusk",
        },
        """min 190a + 150b + 150c + 190d; "cover from midnight": d + a >= 5
        "cover from dawn": a + b >= 18; "cover from noon": b + c >= 24
        "cover from dusk": c + d >= 11; a, b, c, d >= 0""",
    ),
}
