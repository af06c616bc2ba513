// A request to the server, repeated until it is answered, since a lost connection drops it.

const REPEAT_EVERY = 2500;

export class Request {
  constructor(carry) {
    Object.assign(this, { carry, open: null, timer: 0 });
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

  /** Whether this id is that of the open request, which it then closes. */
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

/** For a way of carrying that loses nothing, or does its own repeating. */
export function withoutRepeats(carry) {
  let carried;
  return (event) => {
    if (event.id !== carried) carry(event);
    carried = event.id;
  };
}
