"""A film in the other codecs and containers that cameras write."""

from fractions import Fraction

QUICK = {
    "libx264": {"preset": "veryfast", "bf": "3"},
    "libx265": {"preset": "ultrafast", "x265-params": "log-level=none:pools=none"},
    "libvpx": {"deadline": "realtime", "cpu-used": "16", "b": "500k"},
}


def recode(source, target, codec, *, most=None, shift_s=0, turn_deg=0, sound=False, **muxing):
    import av

    with av.open(str(source)) as old, av.open(str(target), "w", options=muxing) as new:
        audio = new.add_stream("libopus", rate=48000, layout="mono") if sound else None
        stream = new.add_stream(codec, rate=30, options=QUICK.get(codec, {}))
        stream.width, stream.height = old.streams.video[0].width, old.streams.video[0].height
        stream.time_base = stream.codec_context.time_base = tick_s = Fraction(1, 30_000)
        if turn_deg:
            stream.set_display_rotation(turn_deg)
        for index, frame in enumerate(old.decode(video=0)):
            if index == most:
                break
            frame.pts, frame.time_base = round((frame.time + shift_s) / tick_s), tick_s
            frame.pict_type = 0
            new.mux(stream.encode(frame))
        new.mux(stream.encode())
        if audio:
            silence = av.AudioFrame("s16", "mono", 48000)
            silence.planes[0].update(bytes(96000))
            silence.sample_rate, silence.pts = 48000, 0
            new.mux([*audio.encode(silence), *audio.encode()])
