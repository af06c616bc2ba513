// A request to the server, repeated until it is answered, since a lost connection drops it.

const REPEAT_EVERY = 2500;

export class Request {
  constructor(carry) {
    this.carry = carry;
    this.open = null;
    this.timer = 0;
  }

  send(event) {
    this.open = { ...event, id: Math.random().toString(36).slice(2) };
    this.repeat();
  }

  repeat() {
    clearTimeout(this.timer);
    if (!this.open) return;
    this.timer = setTimeout(() => this.repeat(), REPEAT_EVERY);
    this.carry(this.open);
  }

  /** Closes the open request if this is its id, and tells whether it was. */
  settle(id) {
    if (!this.open || id !== this.open.id) return false;
    this.drop();
    return true;
  }

  drop() {
    clearTimeout(this.timer);
    this.open = null;
  }
}

/** Wraps a way of sending that loses nothing, so that it sends each request once. */
export function withoutRepeats(carry) {
  let carried;
  return (event) => {
    if (event.id !== carried) carry(event);
    carried = event.id;
  };
}
