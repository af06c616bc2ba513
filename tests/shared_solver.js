// Run in every page. The tabs of one origin ask a solver that is already running, and start none.
// As with a worker of its own, each gets a new session. on_the_site.py has the other end.
(origin) => {
  if (location.origin !== origin) return;
  navigator.serviceWorker.register = async () => {};
  self.Worker = class {
    id = Math.random();
    channel = new BroadcastChannel("solver");
    constructor() {
      this.channel.onmessage = ({ data }) => data.to === this.id && this.onmessage({ data });
    }
    postMessage(message) {
      this.channel.postMessage({ ...message, from: this.id });
    }
    terminate() {
      this.channel.close();
    }
  };
}
