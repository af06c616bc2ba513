// The types that only the browser's side has. Those that Python sends are written from its schemas
// by scripts/write_js_types.py.

/** A sentence with formulas. story/text/tree.py describes its nodes. */
type RichText = Array<string | any[]>;
/** An exact number, as [numerator, denominator]. */
type Fraction = bigint[];
type Arithmetic = (first: Fraction, second: Fraction) => Fraction;
type Box = { left: number; top: number; right: number; bottom: number };
type Player = import("./core/player.js").Player;
type Sheet = import("./draw/sheet.js").Sheet;

/** How sentences and tables are written. */
interface Look {
  decimals?: boolean;
  layout?: string;
  roles?: string;
  /** The last row of a pivot to show. */
  lastTurn?: number;
  /** A formula goes on from the cell before it. */
  continued?: boolean;
  /** The glossary's terms, which open in place. */
  terms?: Record<string, string>;
  blank?: (which: any) => string;
}

interface Mark {
  /** How much of it shows, while it comes or goes. */
  fade?: number;
}

// The player picks its own elements by selector, which tells the checker nothing of their kinds.
interface ParentNode {
  querySelector(selector: string): any;
  querySelectorAll(selector: string): NodeListOf<any>;
}
interface EventTarget extends Pick<HTMLInputElement, "dataset" | "value" | "checked"> {
  matches(selector: string): boolean;
  closest(selector: string): any;
}

// Streamlit runs each component's script apart, so what they share is kept on the window.
interface Window {
  [shared: `sagitta${string}`]: any;
}
