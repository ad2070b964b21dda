// One video: its frames by number, in the player and as small pictures.

const CODEC_NAMES = {
  hvc1: "HEVC", hev1: "HEVC", dvh1: "HEVC", "V_MPEGH/ISO/HEVC": "HEVC", mp4v: "MPEG-4 part 2",
};
const THUMBNAIL_PX = 240;
const MOST_THUMBNAILS = 200;

class Unplayable extends Error {}

// Resolves to true at `event`, and to false if the element fails or is emptied first.
function mediaEvent(video, event) {
  const once = new AbortController();
  return new Promise((resolve) => {
    for (const name of [event, "error", "abort"]) {
      video.addEventListener(name, () => resolve(name === event), { signal: once.signal });
    }
  }).finally(() => once.abort());
}

class Film {
  static async open(blob, name) {
    const frames = await readFrameTimes(blob).catch(() => null);
    if (!frames) throw new Unplayable(`The frame times of ${name} cannot be read here.`);
    const film = new Film(blob, name, frames.times);
    const loaded = await Promise.all(
      [film.video, film.spare].map((video) => mediaEvent(video, "loadeddata")));
    if (loaded.every(Boolean) && film.video.videoWidth) return film;
    film.close();
    const codec = CODEC_NAMES[frames.codec] ?? frames.codec;
    throw new Unplayable(`${name} is ${codec}, which this browser does not play.`);
  }

  constructor(blob, name, times) {
    Object.assign(this, { name, times, url: URL.createObjectURL(blob), pictures: new Map() });
    // A converted copy keeps the name but not always the ending, and shares the offset.
    this.key = name.replace(/\.\w+$/, "");
    const element = () => Object.assign(
      document.createElement("video"), { muted: true, preload: "auto", src: this.url });
    [this.video, this.spare, this.wanted] = [element(), element(), new Map()];
  }

  get end_s() {
    return this.times.at(-1);
  }

  // The frame on screen at this time of the video.
  frameAt(time_s) {
    return Math.max(lastAtOrBefore(this.times.length, (i) => this.times[i], time_s), 0);
  }

  nearest(time_s) {
    const frame = this.frameAt(time_s);
    return frame + (this.times[frame + 1] - time_s < time_s - this.times[frame] ? 1 : 0);
  }

  // A frame's own time stamp may round to the frame before it.
  middleOf(frame) {
    const time_s = this.times[frame];
    return (time_s + (this.times[frame + 1] ?? time_s + 0.004)) / 2;
  }

  show(frame) {
    const time_s = this.middleOf(frame);
    if (Math.abs(this.video.currentTime - time_s) > 1e-5) this.video.currentTime = time_s;
  }

  // Paints the frame into `canvas` once it is decoded, unless another was asked for since.
  preview(canvas, frame) {
    this.wanted.set(canvas, frame);
    if (!this.pictures.has(frame)) canvas.classList.add("tba-pending");
    this.decoding ??= this.decode().finally(() => (this.decoding = null));
  }

  async decode() {
    await null;
    while (this.wanted.size && !this.closed) {
      for (const [canvas, frame] of this.wanted) {
        const picture = this.pictures.get(frame);
        if (!picture) continue;
        Object.assign(canvas, { width: picture.width, height: picture.height });
        canvas.getContext("2d").drawImage(picture, 0, 0);
        canvas.classList.remove("tba-pending");
        this.wanted.delete(canvas);
      }
      const [frame] = this.wanted.values();
      if (frame === undefined || !(await this.grab(frame))) return;
    }
  }

  async grab(frame) {
    const { spare, pictures } = this;
    spare.currentTime = this.middleOf(frame);
    if (!(await mediaEvent(spare, "seeked"))) return false;
    const scale = THUMBNAIL_PX / Math.max(spare.videoWidth, spare.videoHeight);
    const picture = Object.assign(document.createElement("canvas"),
      { width: spare.videoWidth * scale, height: spare.videoHeight * scale });
    picture.getContext("2d").drawImage(spare, 0, 0, picture.width, picture.height);
    pictures.set(frame, picture);
    if (pictures.size > MOST_THUMBNAILS) pictures.delete(pictures.keys().next().value);
    return true;
  }

  close() {
    this.closed = true;
    for (const video of [this.video, this.spare]) {
      video.removeAttribute("src");
      video.load();
      video.remove();
    }
    URL.revokeObjectURL(this.url);
  }
}

// The index of the last of `count` rising values that is at most `limit`, or -1.
function lastAtOrBefore(count, valueAt, limit) {
  let [low, high] = [-1, count - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (valueAt(middle) <= limit) low = middle;
    else high = middle - 1;
  }
  return low;
}
