// The one cursor of video and signals, in the session's time.

const STEP_WITHOUT_VIDEO_S = 0.04;
const SPEEDS = [0.1, 0.25, 0.5, 1, 2, 4];

const clamped = (value, low, high) => Math.min(Math.max(value, low), high);

class Playhead {
  // While `syncing`, video and signals move apart, which changes `offset_s`.
  constructor(onChange) {
    Object.assign(this, { onChange, time_s: 0, offset_s: 0, span_s: [0, 1], film: null });
    Object.assign(this, { speed: 1, playing: false, syncing: false });
  }

  // The frame nearest this time, or null where there is no video.
  frameAt(time_s = this.time_s) {
    const video_s = time_s - this.offset_s;
    const covered = this.film && video_s > this.film.times[0] - 0.02 && video_s < this.film.end_s + 0.02;
    return covered ? this.film.nearest(video_s) : null;
  }

  // The time so many frames on from `time_s`. With 0, that of the nearest frame.
  stepped(frames, time_s = this.time_s) {
    const frame = this.frameAt(time_s);
    const video_s = frame === null ? undefined : this.film.times[frame + frames];
    return video_s === undefined ? time_s + frames * STEP_WITHOUT_VIDEO_S : video_s + this.offset_s;
  }

  // What the slider covers.
  get reach_s() {
    return this.syncing ? [this.film.times[0], this.film.end_s] : this.span_s;
  }

  go(time_s) {
    this.playing = false;
    this.advance(time_s);
    this.settle();
  }

  goInSignals(time_s) {
    if (!this.syncing) return this.go(this.stepped(0, time_s));
    const moved_s = clamped(time_s, ...this.span_s) - this.time_s;
    this.time_s += moved_s;
    this.offset_s += moved_s;
    this.onChange();
  }

  advance(time_s) {
    if (this.syncing) this.offset_s = this.time_s - clamped(time_s - this.offset_s, ...this.reach_s);
    else this.time_s = clamped(time_s, ...this.span_s);
  }

  // Brings the picture to the cursor.
  settle() {
    if (!this.playing) {
      this.film?.video.pause();
      if (this.frameAt() !== null) this.film.show(this.frameAt());
    }
    this.onChange();
  }

  changeSpeed(by) {
    this.speed = SPEEDS[clamped(SPEEDS.indexOf(this.speed) + by, 0, SPEEDS.length - 1)];
    this.onChange();
  }

  playOrPause() {
    if (this.playing) return this.go(this.stepped(0));
    const run = (this.playing = {});
    let then = performance.now();
    const tick = () => {
      if (this.playing !== run) return;
      const now = performance.now();
      this.advance(this.playedTo((now - then) / 1000));
      then = now;
      const place_s = this.time_s - (this.syncing ? this.offset_s : 0);
      if (place_s >= this.reach_s[1] - 1e-6) return this.go(this.time_s);
      this.onChange();
      requestAnimationFrame(tick);
    };
    requestAnimationFrame(tick);
  }

  // The video is the clock wherever there is one.
  playedTo(elapsed_s) {
    const [frame, film] = [this.frameAt(), this.film];
    if (frame === null || frame === film.times.length - 1) {
      return this.time_s + elapsed_s * this.speed;
    }
    film.video.playbackRate = this.speed;
    if (film.video.ended) return film.end_s + this.offset_s;
    if (film.video.paused) {
      film.show(frame);
      film.video.play().catch(() => {}); // a pause may come before it starts
    }
    return film.times[film.frameAt(film.video.currentTime)] + this.offset_s;
  }
}
