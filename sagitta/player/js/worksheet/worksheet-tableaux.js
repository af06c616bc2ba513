// The tableaux of a worksheet. They follow the basis that the student names, and compute nothing.
// teaching/tasks/tableau_form.py gives `setup`, and reads the fields.

const PRICES = ["m", ["sub", ["i", "Z"], ["i", "j"]]];
const fieldOf = (key, label, more) => ["blank", { key, label, size: 4, options: [], ...more }];

/** Gives each record's basis before and after it, which is null until its pivot is named. */
export function basesOf({ basic }, records) {
  let [present, phase] = [basic, 0];
  return records.map((record, k) => {
    const before = present;
    if (record.kind === "phase-2") phase = 1;
    else if (k && before) {
      const [into, out] = [record.enters, record.leaves].map((v) => (v ? Number(v) : -1));
      const isNamed = into >= 0 && before.includes(out) && !before.includes(into);
      present = isNamed ? before.map((v) => (v === out ? into : v)) : null;
    }
    return { before, after: present, phase };
  });
}

function columnsOf({ order, real, x0, artificials, goals }, basic, phase) {
  const keepsAll = artificials === "kept" || (artificials === "phase-1" && (!phase || !goals[1]));
  return order.filter((v) => v < real || basic.includes(v) || (v === x0 ? !phase : keepsAll));
}

/** Writes the two menus that name a pivot. */
export function pivotWords(setup, before) {
  const menu = (key, label, variables) =>
    fieldOf(key, label, { options: variables.map((v) => [String(v), setup.spelt[v]]) });
  const outside = setup.order.filter(
    (v) => (v < setup.real || v === setup.x0) && !before.includes(v),
  );
  const [into, out] = [
    [menu("enters", "Enters", outside), " enters"],
    [menu("leaves", "Leaves", before), " leaves"],
  ];
  return setup.leavesFirst ? [...out, ", and ", ...into, "."] : [...into, ", and ", ...out, "."];
}

/** Makes the blank tableau of a basis. */
export function tableauOf(setup, basic, phase) {
  const { names, spelt, margin, noun } = setup;
  const goal = setup.goals[phase] ?? setup.goals[0];
  const isDictionary = noun === "dictionary";
  const variables = columnsOf(setup, basic, phase).filter(
    (v) => !isDictionary || !basic.includes(v),
  );
  const columns = setup.valuesLeft ? ["b", ...variables] : [...variables, "b"];
  const hasM = JSON.stringify(goal.costs).includes('"M"');
  const cellOf = (row, rowName, v) => {
    const size = hasM && typeof row === "string" ? 5 : 4;
    const field = fieldOf(`${row}:${v}`, `${rowName}, ${spelt[v] ?? "value"}`, {
      size,
    });
    return isDictionary && v !== "b" ? ["+ ", field, ...names[v]] : [field];
  };
  const line = (label, cells, { cost = [], unit = ["0"], style = "" }) => {
    if (margin === "z")
      cells.splice(setup.valuesLeft + (setup.goalOnTop ? 0 : variables.length), 0, unit);
    return {
      cells: [
        ...(margin === "costs" ? [cost] : []),
        isDictionary ? [...label, " ="] : label,
        ...cells,
      ],
      style,
    };
  };
  const body = basic.map((v, row) =>
    line(
      names[v],
      columns.map((each) => cellOf(row, spelt[v], each)),
      { cost: goal.costs[v] },
    ),
  );
  // With costs in the margin, the objective's value stands in the row of Zj.
  const goals = [
    margin === "costs" &&
      line(
        [PRICES],
        columns.map((v) => cellOf(v === "b" ? "z" : "prices", "Zj", v)),
        { style: "objective" },
      ),
    line(
      goal.label,
      columns.map((v) => (margin === "costs" && v === "b" ? [] : cellOf("z", "Objective", v))),
      { unit: goal.entry, style: "objective" },
    ),
  ].filter(Boolean);
  const head = line(
    [],
    columns.map((v) => names[v] ?? ["RHS"]),
    { cost: ["cost"], unit: goal.letter },
  );
  const over = line(
    ["cost"],
    columns.map((v) => goal.costs[v] ?? []),
    {},
  );
  return {
    title: [],
    head: isDictionary ? [] : head.cells,
    ...(margin === "costs" && { over: over.cells }),
    rows: setup.goalOnTop ? [...goals, ...body] : [...body, ...goals],
    style: isDictionary ? "dictionary" : "tableau",
  };
}
