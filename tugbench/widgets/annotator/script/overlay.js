// The tracked point over the video, and the known points that place the camera.

const TRAIL_S = 1.5;
const LONGEST_GAP_S = 0.3;
const COLUMNS = 4; // time, x, y, z

class Overlay {
  constructor(page) {
    Object.assign(this, { page, svg: page.part("overlay"), track: null, clicking: false });
    this.fields = ["x", "y", "z"].map((axis) => page.part(`known-${axis}`));
    this.svg.addEventListener("click", (click) => this.clicking && this.addPoint(click));
  }

  async load() {
    if (this.track || !this.page.desk.has_track || !this.page.head.film) return;
    const loading = (this.track = new Float64Array());
    const { content } = await this.page.kernel.ask("track");
    if (this.track !== loading || !content) return;
    const { buffer, byteOffset, byteLength } = content;
    this.track = new Float64Array(buffer.slice(byteOffset, byteOffset + byteLength));
    this.draw();
  }

  // The places of the last `span_s` seconds, the latest first.
  places(span_s) {
    const [track, now_s, found] = [this.track ?? [], this.page.head.time_s, []];
    const last = lastAtOrBefore(track.length / COLUMNS, (i) => track[COLUMNS * i], now_s + 0.01);
    for (let at = COLUMNS * last; at >= 0 && track[at] > now_s - span_s; at -= COLUMNS) {
      const place = [...track.subarray(at + 1, at + COLUMNS)];
      if (place.every(Number.isFinite)) found.push(place);
    }
    return found;
  }

  addPoint({ clientX, clientY }) {
    const { page } = this;
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(this.svg.getScreenCTM().inverse());
    const { videoWidth, videoHeight } = page.head.film.video;
    const point = [...this.fields.map((field) => field.valueAsNumber), x / videoWidth, y / videoHeight];
    page.inTurn(() => this.setPoints([...page.alignment.points, point]));
  }

  setPoints(points) {
    return this.page.kernel.edit("known_points", { video: this.page.head.film.key, points });
  }

  draw() {
    const { head, alignment: { camera, points } } = this.page;
    this.svg.innerHTML = "";
    if (head.frameAt() === null) return;
    const { videoWidth: width, videoHeight: height } = head.film.video;
    const [now] = this.places(LONGEST_GAP_S);
    if (this.filledAt !== `${head.time_s} ${now}`) {
      this.fields.forEach((field, axis) => (field.value = now?.[axis].toFixed(2) ?? ""));
    }
    this.filledAt = `${head.time_s} ${now}`;
    const dot = (kind, u, v) =>
      `<circle class="${kind}" cx="${u * width}" cy="${v * height}" r="${width / 90}"/>`;
    const shapes = this.clicking ? points.map(([, , , u, v]) => dot("tba-known", u, v)) : [];
    const trail = !camera || !now ? [] : this.places(TRAIL_S)
      .map(([x, y, z]) => camera.map((row) => row[0] * x + row[1] * y + row[2] * z + row[3]))
      .filter(([, , depth]) => depth > 0).map(([u, v, depth]) => [u / depth, v / depth]);
    if (trail.length) {
      shapes.push(`<polyline points="${trail.map(([u, v]) => [u * width, v * height]).join(" ")}"/>`);
      shapes.push(dot("tba-tracked", ...trail[0]));
    }
    this.svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
    this.svg.innerHTML = shapes.join("");
  }
}
