// The time of every frame, read from the file itself: a browser tells neither these nor the rate.

// Resolves to { times, codec }, with times in seconds as the video element counts them.
async function readFrameTimes(blob) {
  const head = await bytesOf(blob, 0, 8);
  const found = await (head.getUint32(0) === 0x1a45dfa3 ? matroskaTimes(blob) : mp4Times(blob));
  const times = [...new Set(found.times)].sort((a, b) => a - b);
  if (times.length < 2) throw new Error("too few frames");
  return { times, codec: found.codec };
}

async function bytesOf(blob, start, size) {
  return new DataView(await blob.slice(start, start + size).arrayBuffer());
}

function lettersAt(data, at, size = 4) {
  return String.fromCharCode(...new Uint8Array(data.buffer, data.byteOffset + at, size));
}

// MP4 and QuickTime (ISO/IEC 14496-12).

function boxHeader(data, at, room) {
  const short = data.getUint32(at);
  const size = short === 1 ? Number(data.getBigUint64(at + 8)) : short || room;
  if (size < 8) throw new Error("not a box");
  return { type: lettersAt(data, at + 4), size, header: short === 1 ? 16 : 8 };
}

// The contents of every box at this path below `data`.
function boxesIn(data, type, ...deeper) {
  const found = [];
  for (let at = 0; at + 8 <= data.byteLength; ) {
    const box = boxHeader(data, at, data.byteLength - at);
    if (box.type === type) {
      found.push(new DataView(data.buffer, data.byteOffset + at + box.header, box.size - box.header));
    }
    at += box.size;
  }
  return deeper.length ? found.flatMap((box) => boxesIn(box, ...deeper)) : found;
}

// The field that follows a header's two dates, which are wider in version 1.
const afterDates = (box) => box.getUint32(box.getUint8(0) ? 20 : 12);

async function mp4Times(blob) {
  const top = { moov: [], moof: [] };
  for (let at = 0; at + 16 <= blob.size; ) {
    const box = boxHeader(await bytesOf(blob, at, 16), 0, blob.size - at);
    top[box.type]?.push(await bytesOf(blob, at + box.header, box.size - box.header));
    at += box.size;
  }
  const [movie] = top.moov;
  const track = boxesIn(movie, "trak")
    .find((each) => lettersAt(boxesIn(each, "mdia", "hdlr")[0], 8) === "vide");
  const [table] = boxesIn(track, "mdia", "minf", "stbl");
  const ticksPerS = afterDates(boxesIn(track, "mdia", "mdhd")[0]);
  const ticks = tableTicks(table).concat(fragmentTicks(movie, track, top.moof));
  const { delay_s, firstTick, length_s } = editOf(movie, track);
  const shown = ticks.map((tick) => (tick - firstTick) / ticksPerS)
    .filter((time_s) => time_s >= 0 && (top.moof.length || time_s < length_s));
  const codec = lettersAt(boxesIn(table, "stsd")[0], 12);
  return { times: shown.map((time_s) => time_s + delay_s), codec };
}

// Unfolds a table of (count, value) runs.
function runsOf(box) {
  const values = [];
  for (let run = 0; box && run < box.getUint32(4); run++) {
    const count = box.getUint32(8 + 8 * run);
    if (values.length + count > 2e7) throw new Error("too many frames");
    for (let i = 0; i < count; i++) values.push(box.getInt32(12 + 8 * run));
  }
  return values;
}

function tableTicks(table) {
  const shifts = runsOf(boxesIn(table, "ctts")[0]);
  let decoded = 0;
  return runsOf(boxesIn(table, "stts")[0])
    .map((duration, i) => (decoded += duration) - duration + (shifts[i] ?? 0));
}

function fragmentTicks(movie, track, fragments) {
  const id = afterDates(boxesIn(track, "tkhd")[0]);
  const defaults = boxesIn(movie, "mvex", "trex").find((box) => box.getUint32(4) === id);
  const ticks = [];
  let decoded = 0;
  for (const part of fragments.flatMap((each) => boxesIn(each, "traf"))) {
    const [[header], [start]] = [boxesIn(part, "tfhd"), boxesIn(part, "tfdt")];
    if (header.getUint32(4) !== id) continue;
    const has = header.getUint32(0);
    const usual = has & 8
      ? header.getUint32(8 + (has & 1 ? 8 : 0) + (has & 2 ? 4 : 0)) : defaults.getUint32(12);
    if (start) decoded = start.getUint8(0) ? Number(start.getBigUint64(4)) : start.getUint32(4);
    for (const run of boxesIn(part, "trun")) {
      const flags = run.getUint32(0);
      let at = 8 + (flags & 1 ? 4 : 0) + (flags & 4 ? 4 : 0);
      const field = (flag) => (flags & flag ? run.getInt32((at += 4) - 4) : null);
      for (let i = Math.min(run.getUint32(4), 1e6); i > 0; i--) {
        const [duration, , , shift] = [0x100, 0x200, 0x400, 0x800].map(field);
        ticks.push(decoded + (shift ?? 0));
        decoded += duration ?? usual;
      }
    }
  }
  return ticks;
}

// A trimmed or reordered stream says which part of it is played, and after what wait.
function editOf(movie, track) {
  const [list] = boxesIn(track, "edts", "elst");
  const ticksPerS = afterDates(boxesIn(movie, "mvhd")[0]);
  const edit = { delay_s: 0, firstTick: 0, length_s: Infinity };
  const wide = list?.getUint8(0);
  for (let i = 0, played = 0; list && i < list.getUint32(4); i++) {
    const at = 8 + i * (wide ? 20 : 12);
    const length_s = Number(wide ? list.getBigUint64(at) : list.getUint32(at)) / ticksPerS;
    const firstTick = Number(wide ? list.getBigInt64(at + 8) : list.getInt32(at + 4));
    if (firstTick < 0) edit.delay_s += played ? 0 : length_s;
    else if (played++) throw new Error("several cuts");
    else Object.assign(edit, { firstTick, length_s: length_s || Infinity });
  }
  return edit;
}

// WebM and Matroska (RFC 9559). Parents are entered, not measured: a live recording has no sizes.

const EBML = {
  parents: [0x18538067, 0x1549a966, 0x1654ae6b, 0xae, 0x1f43b675, 0xa0],
  blocks: [0xa1, 0xa3],
  entry: 0xae, number: 0xd7, codec: 0x86, scale: 0x2ad7b1, clusterTime: 0xe7,
};

async function matroskaTimes(blob) {
  const [tracks, blocks] = [[], []];
  let [data, from, scale_ns, clusterTick] = [null, 0, 1e6, 0];
  for (let at = 0; at + 8 <= blob.size; ) {
    if (!data || at + 64 > from + data.byteLength) {
      [data, from] = [await bytesOf(blob, at, 2 ** 20), at];
    }
    const width = (place) => Math.clz32(data.getUint8(place - from)) - 23;
    const whole = (place, size) => [...lettersAt(data, place - from, size)]
      .reduce((sum, letter) => sum * 256 + letter.charCodeAt(0), 0);
    const unmarked = (place, size = width(place)) =>
      (whole(place, 1) & (0xff >> size)) * 256 ** (size - 1) + whole(place + 1, size - 1);
    const [id, sizeAt] = [whole(at, width(at)), at + width(at)];
    const [size, body] = [unmarked(sizeAt), sizeAt + width(sizeAt)];
    if (id === EBML.entry) tracks.push({});
    if (id === EBML.number) tracks.at(-1).number = whole(body, size);
    if (id === EBML.codec) tracks.at(-1).codec = lettersAt(data, body - from, size);
    if (id === EBML.scale) scale_ns = whole(body, size);
    if (id === EBML.clusterTime) clusterTick = whole(body, size);
    if (EBML.blocks.includes(id) && body + size <= blob.size) {
      blocks.push([unmarked(body), clusterTick + data.getInt16(body + width(body) - from)]);
    }
    at = EBML.parents.includes(id) ? body : body + size;
  }
  const { number, codec } = tracks.find((track) => track.codec?.startsWith("V_"));
  const ticks = blocks.filter(([track]) => track === number).map(([, tick]) => tick);
  return { times: ticks.map((tick) => (tick * scale_ns) / 1e9), codec };
}
