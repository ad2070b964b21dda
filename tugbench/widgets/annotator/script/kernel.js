// The line to the kernel (see screen.py), and the latest state of the desk.

const SLOW_ANSWER_MS = 2500;

class Kernel {
  constructor(model, signal, { onDesk, onWait, onProgress }) {
    Object.assign(this, { model, onDesk, onWait, desk: null, waiting: new Map() });
    this.turn = Promise.resolve();
    const handlers = {
      "change:desk": () => this.take(model.get("desk")),
      "msg:custom": (message, buffers) => {
        if (message.type === "progress") onProgress(message.share);
        if (message.type !== "reply") return;
        this.take(message.desk);
        this.waiting.get(message.id)?.({ ...message, content: buffers?.[0] });
        this.waiting.delete(message.id);
      },
    };
    for (const [event, handler] of Object.entries(handlers)) {
      model.on(event, handler);
      signal.addEventListener("abort", () => model.off(event, handler));
    }
  }

  take(desk) {
    if (this.desk && desk.revision <= this.desk.revision) return;
    const before = this.desk;
    this.desk = desk;
    this.onDesk(desk, before);
  }

  // Resolves to the reply, which may have a `problem`, or be `stale` if the recording has changed.
  ask(action, given = {}, content = null) {
    const id = Math.random().toString(36).slice(2);
    const request = { type: "request", id, action, given, opening: this.desk.opening };
    return new Promise((resolve) => {
      this.waiting.set(id, resolve);
      this.model.send(request, undefined, content ? [content] : []);
    });
  }

  async edit(action, given, content) {
    const timer = setTimeout(() => this.onWait(true), SLOW_ANSWER_MS);
    const reply = await this.ask(action, given, content);
    clearTimeout(timer);
    this.onWait(false);
    return reply;
  }

  // What a key does depends on the answer to the key before it.
  inTurn(action) {
    this.turn = this.turn.then(action).catch(console.error);
  }
}
