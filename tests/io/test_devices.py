"""The simulated test, written as each device writes it."""

import json
import struct
import warnings

import c3d
import numpy as np
import pandas as pd
import pytest

import tugbench as tb
from tests.io.made import ACC, GYRO, START, UNIX_S, G, assert_same, clean, refusal, said, written

TIME_S, PULL, RATE = (clean()[each].to_numpy() for each in ("time_s", ACC, GYRO))
ROWS, DEGREES = np.arange(len(TIME_S)), np.degrees(RATE)
PLACES = clean("skeleton").iloc[:90, 1:10].to_numpy().reshape(90, 3, 3)


def table(names, *columns):
    parts = [pd.DataFrame(column) for column in columns]
    return pd.concat(parts, axis=1).set_axis(names.split(","), axis=1)


def opened(path, format, **options):
    session = tb.read(path, **options)
    assert session.attrs["format"] == format
    return session


@pytest.mark.parametrize("form", [{}, {"sep": ";", "decimal": ","}, {"sep": "\t", "decimal": ","}])
def test_phyphox(tmp_path, form):
    for name, unit, values in (
        ("Accelerometer", "m/s^2", PULL),
        ("Linear Accelerometer", "m/s^2", PULL - PULL.mean(axis=0)),
        ("Gravity", "m/s^2", PULL * 0 + PULL.mean(axis=0)),
        ("Gyroscope", "rad/s", RATE),
        ("Magnetometer", "µT", PULL),
    ):
        names = ",".join(["Time (s)", *(f"{axis} ({unit})" for axis in "XYZ")])
        written(
            tmp_path / f"{name}.csv",
            table(names, TIME_S - 0.5, values),
            float_format="%.8E",
            **form,
        )
    events = table(
        "event,experiment time,system time",
        ["START", "PAUSE", "START"],
        [0, 9, 9.0],
        UNIX_S + np.array([0.5, 9.5, 20]),
    )
    written(tmp_path / "meta" / "time.csv", events, **form)
    session = opened(tmp_path, "phyphox")
    assert_same(session)
    assert session.attrs["start"] == START
    assert "paused" in said(session)


def logger_files(platform, standardised=False):
    sign = -1 if platform == "ios" and not standardised else 1
    gravity = pd.DataFrame(PULL).rolling(30, min_periods=1).mean().to_numpy()
    held = {"Accelerometer": sign * (PULL - gravity), "Gyroscope": RATE, "Magnetometer": PULL}
    held |= {"Gravity": sign * gravity} if platform == "ios" else {"TotalAcceleration": PULL}
    held |= {"AccelerometerUncalibrated": sign * PULL / G * 1.02, "GyroscopeUncalibrated": RATE + 1}
    stamps = UNIX_S * 10**9 + ROWS * 10**7
    files = {
        n: table("time,seconds_elapsed,z,y,x", stamps, TIME_S, v[:, ::-1]) for n, v in held.items()
    }
    facts = {"device name": "a", "platform": platform, "standardisation": str(standardised).lower()}
    return files | {"Metadata": pd.DataFrame([facts])}


@pytest.mark.parametrize("phone", [("ios", False), ("ios", True), ("android", False)])
def test_sensor_logger(tmp_path, phone):
    for name, each in {**logger_files(*phone), "Annotation": ""}.items():
        written(tmp_path / f"{name}.csv", each)
    session = opened(tmp_path, "Sensor Logger")
    assert_same(session)
    assert (session.attrs["start"], said(session)) == (START, "")


def test_sensor_logger_json_with_a_watch(tmp_path):
    files = logger_files("ios")
    names = [
        f"{each}{axis}" for each in ("rotationRate", "gravity", "acceleration") for axis in "XYZ"
    ]
    gravity, linear = (files[each][["x", "y", "z"]] / G for each in ("Gravity", "Accelerometer"))
    files["WristMotion"] = table(
        ",".join(["time", "seconds_elapsed", *names]),
        files["Gravity"].iloc[:, :2],
        RATE,
        gravity,
        linear,
    )
    records = [
        r for n, each in files.items() for r in each.astype(str).assign(sensor=n).to_dict("records")
    ]
    session = opened(written(tmp_path / "walk.json", json.dumps(records)), "Sensor Logger")
    for sensor in ("phone", "watch"):
        assert_same(session, sensor=sensor)
    assert session["watch"].attrs["placement"] == "wrist"


def test_physics_toolbox(tmp_path):
    clock = pd.to_datetime(ROWS * 10, unit="ms").strftime("%H:%M:%S:%f").str[:-3]
    rows = table("time,gFx,gFy,gFz,ax,ay,az,wx,wy,wz,Bx,By,Bz", clock, PULL / G, PULL, RATE, PULL)
    session = opened(
        written(tmp_path / "a.csv", rows, "\n", sep=";", decimal=","), "Physics Toolbox"
    )
    assert_same(session)
    rows = table("time,ax (m/s^2),ay (m/s^2),az (m/s^2),aT (m/s^2)", TIME_S, PULL - PULL[0], TIME_S)
    assert list(tb.read(written(tmp_path / "b.csv", rows))["phone"].children) == ["linear_acc"]


def test_movesense_csv_of_two_sensors(tmp_path):
    for serial, since_ms in (("100000000001", 5000), ("100000000002", 20_000)):
        stamps = pd.Series(since_ms + ROWS * 10).where(ROWS % 4 == 0)
        for name, values in (("acc", PULL), ("gyro", DEGREES), ("magn", PULL)):
            path = tmp_path / f"20240304T135955Z-{serial}-{name}-stream.csv"
            written(path, table("timestamp,x,y,z", stamps, values))
    session = opened(tmp_path, "Movesense")
    assert len(session.children) == 2
    for sensor in session.children:
        assert_same(session, sensor=sensor)
    assert "start together" in said(session)


@pytest.mark.parametrize("shape", ["data:", "lines", "logbook"])
def test_movesense_json(tmp_path, shape):
    def samples(values):
        return [dict(zip("xyz", row, strict=True)) for row in values]

    packets = [
        {
            "Timestamp": 900 + at * 10,
            "ArrayAcc": samples(PULL[at : at + 8]),
            "ArrayGyro": samples(DEGREES[at : at + 8]),
        }
        for at in range(0, len(ROWS), 8)
    ]
    text = {
        "data:": json.dumps({"data:": [{"imu": each} for each in packets]}),
        "lines": "\n".join(json.dumps({"Body": each}) for each in packets) + '\n{"Body": {"Ti',
        "logbook": json.dumps({"Meas": {"IMU6": packets}}),
    }[shape]
    assert_same(opened(written(tmp_path / "log.json", text), "Movesense JSON"))


XSENS = "Acc_X,Acc_Y,Acc_Z,Gyr_X,Gyr_Y,Gyr_Z"


def test_xsens_dot(tmp_path):
    above = "sep=,\nDeviceTag:,a\nStartTime: ,2024-03-04_21:59:55_000 GMT+8\n© Xsens 2005-2021\n\n"
    fine = (ROWS * 10_000 - 3_000_000) % 2**32
    rows = table(f"PacketCounter,SampleTimeFine,{XSENS}", ROWS, fine, PULL, DEGREES)
    session = opened(written(tmp_path / "a.csv", rows, above), "Xsens DOT")
    assert_same(session)
    assert (session.attrs["start"], said(session)) == (START, "")
    names = "PacketCounter,SampleTimeFine,dq_W,dq_X,dq_Y,dq_Z,dv[1],dv[2],dv[3]"
    increments = table(names, ROWS, fine, ROWS * 0 + 1, RATE / 200, PULL / 100)
    assert_same(tb.read(written(tmp_path / "b.csv", increments, above)))
    assert "lost 20%" in said(tb.read(written(tmp_path / "c.csv", rows[ROWS % 5 != 2], above)))


def test_xsens_mt(tmp_path):
    counter, blank = (ROWS + 65_000) % 2**16, ROWS * np.nan
    rows = table(f"PacketCounter,SampleTimeFine,Second,{XSENS}", counter, blank, blank, PULL, RATE)
    header, _, body = rows.to_csv(index=False, sep="\t").partition("\n")
    text = header + "\n" + body.replace("\n", "\t\n")
    assert_same(opened(written(tmp_path / "a.txt", text, "// Update Rate: 100.0Hz\n"), "Xsens MT"))
    assert "--rate" in refusal(written(tmp_path / "b.txt", text, "// Coordinate system: ENU\n"))
    stamped = rows.assign(SampleTimeFine=ROWS * 100)
    assert_same(tb.read(written(tmp_path / "c.txt", stamped, "// Coordinate system: ENU\n")))


def test_shimmer_prefers_the_wide_range(tmp_path):
    signals = [f"{each}_{axis}" for each in ("Accel_LN", "Accel_WR", "Gyro") for axis in "XYZ"]
    names = "\t".join(f"Shimmer_1A2B_{each}_CAL" for each in ["TimestampSync_Unix", *signals])
    units = "\t".join(["ms", *["m/(s^2)"] * 6, *["deg/s"] * 3])
    rows = pd.DataFrame(np.c_[(UNIX_S + TIME_S) * 1000, PULL.clip(-9, 9), PULL, DEGREES])
    path = written(
        tmp_path / "a.csv", rows, f'"sep=\t"\n{names}\t\n{units}\t\n', sep="\t", header=False
    )
    assert_same(opened(path, "Shimmer"))


def test_metabase_aligns_on_the_epoch(tmp_path):
    for name, unit, values, first in (
        ("Accelerometer_100.000Hz", "g", PULL / G, 0),
        ("Gyroscope_50.000Hz", "deg/s", DEGREES, 10),
    ):
        kept = slice(first, None, 2 if first else 1)
        names = ",".join(["epoc (ms)", "elapsed (s)", *(f"{axis}-axis ({unit})" for axis in "xyz")])
        rows = table(
            names, UNIX_S * 1000 + ROWS[kept] * 10, TIME_S[kept] - TIME_S[first], values[kept]
        )
        written(
            tmp_path / f"a_MetaWear_2024-03-04T14.59.55.000_0123456789AB_{name}_1.4.4.csv", rows
        )
    session = opened(tmp_path, "MetaBase")
    assert_same(session, ["acc"])
    np.testing.assert_allclose(tb.stream(session, "gyro")["time"], TIME_S[10::2], atol=1e-6)


@pytest.mark.parametrize("version", [5, 7])
def test_apdm(tmp_path, version):
    names = [
        f"{s}/{q}/{a}"
        for s in ("Foot", "Lumbar")
        for q in ("Acceleration", "Angular Velocity")
        for a in "XYZ"
    ]
    above = {
        5: f"Test Name:,a\nSample Rate:,100,Hz\nTime,{','.join(names)}\ns"
        + (",m/s^2" * 3 + ",rad/s" * 3) * 2,
        7: "Format=7,I1,,,Foot,,,I2,,,Lumbar,,\nTime"
        + ",Accelerometer,,,Gyroscope,," * 2
        + "\n"
        + ",X,Y,Z" * 4,
    }[version]
    rows = pd.DataFrame(np.c_[TIME_S, -PULL, -RATE, PULL, RATE])
    session = opened(
        written(tmp_path / "a.csv", rows, above + "\n", header=False), "APDM", placement="trunk"
    )
    assert_same(session)
    placements = {name: node.attrs["placement"] for name, node in session.children.items()}
    assert placements == {"lumbar": "trunk", "foot": "unknown"}


def cwa(packed, rate_hz):
    """Nominally 100 Hz, with ranges of 8 g and 500 deg/s."""
    content, size = bytearray(b"MD\xfc\x03".ljust(1024, b"\0")), 120 if packed else 40
    for number, first in enumerate(range(0, len(ROWS), size)):
        pull, rate = PULL[first : first + size] / G, DEGREES[first : first + size]
        if packed:
            x, y, z = (np.round(pull * 128).astype(int) & 1023).T
            samples = (x | y << 10 | z << 20 | 1 << 30).astype("<u4")
        else:
            samples = np.round(np.c_[rate / 500 * 32768, pull * 4096]).astype("<i2")
        second, part = divmod(round((first + 10) / rate_hz * 32768), 32768)
        stamp = 24 << 26 | 3 << 22 | 4 << 17 | 13 << 12 | second
        facts = (
            b"AX",
            508,
            0x8000 | part,
            0,
            number,
            stamp,
            0 if packed else 0x9000,
            0,
            0,
            0,
            0x4A,
        )
        layout = (0x30 if packed else 0x62, 10 - part * 100 // 32768, len(samples))
        block = (struct.pack("<2sHHIIIHHBBBBhH", *facts, *layout) + samples.tobytes()).ljust(
            510, b"\0"
        )
        content += block + struct.pack("<H", -sum(struct.unpack("<255H", block)) % 2**16)
    return content


def test_axivity(tmp_path):
    path = tmp_path / "CWA-DATA.CWA"
    path.write_bytes(cwa(False, 100))
    assert_same(opened(path, "Axivity CWA"))
    assert tb.read(path).attrs["start"] == "2024-03-04T13:00:00.000Z"
    path.write_bytes(cwa(True, 100))
    assert_same(tb.read(path), ["acc"], within=0.04)
    damaged = cwa(False, 97)
    damaged[1024 + 512 * 9 + 100] ^= 1
    path.write_bytes(damaged[:-100])
    session = tb.read(path)
    assert tb.stream(session, "acc")["time"][360] == pytest.approx(400 / 97, abs=1e-3)
    assert "Damaged blocks were left out: 1" in said(session)


def test_motion_bids(tmp_path):
    stem = "sub-01/motion/sub-01_task-tug_tracksys-imu"
    channels = [
        (f"c{k}{a}", a, k, "pelvis", u)
        for k, u in (("GYRO", "deg/s"), ("ACCEL", "g"))
        for a in "xyz"
    ]
    listed = written(
        tmp_path / f"{stem}_channels.tsv",
        table("name,component,type,tracked_point,units", channels),
        sep="\t",
    )
    assert "samples are missing" in refusal(listed)
    samples = written(
        tmp_path / f"{stem}_motion.tsv",
        pd.DataFrame(np.c_[DEGREES, PULL / G]),
        sep="\t",
        header=False,
    )
    assert "--rate" in refusal(samples)
    written(tmp_path / "task-tug_motion.json", '{"SamplingFrequency": 100}')
    for path in (samples, listed, tmp_path):
        assert_same(opened(path, "Motion-BIDS"))
    written(listed, table("name,component,type,tracked_point,units", channels[:5]), sep="\t")
    assert "lists 5 channels" in refusal(samples)


def assert_markers(session):
    found, expected = tb.stream(session, "position"), PLACES.copy()
    expected[:20, 2] = np.nan
    assert found["point"].values.tolist() == ["A", "L.ASIS", "Toe tip"]
    np.testing.assert_allclose(found, expected, atol=1e-5)
    np.testing.assert_allclose(found["time"], np.arange(90) / 30, atol=1e-6)


def test_c3d(tmp_path):
    writer, path = c3d.Writer(point_rate=30.0, point_units="mm"), tmp_path / "walk.c3d"
    points = np.dstack([PLACES * 1000, np.zeros((90, 3, 2))]).astype(np.float32)
    points[:20, 2, 3:] = -1
    writer.add_frames([(frame, np.empty((0, 0))) for frame in points])
    writer.set_point_labels(["p1:A", "p1:L.ASIS", "p1:Toe tip"])
    with path.open("wb") as file, warnings.catch_warnings(action="ignore"):
        writer.write(file)
    assert_markers(opened(path, "C3D"))
    path.write_bytes(path.read_bytes()[:-2000])
    assert "cut short" in said(tb.read(path))


@pytest.mark.parametrize("gap", ["\t", "\t\t"])
def test_trc(tmp_path, gap):
    above = (
        "PathFileType 4 (X/Y/Z) a.trc\nDataRate NumFrames NumMarkers Units\n30.00 900 3 mm\n"
        "Frame# Time A   L.ASIS   Toe_tip  \n  X1 Y1 Z1 X2 Y2 Z2 X3 Y3 Z3\n\n"
    )
    rows = pd.DataFrame(np.c_[1:91, np.arange(90) / 30, PLACES.reshape(90, 9) * 1000])
    rows.iloc[:20, 8:] = np.nan
    above = above.replace(" ", gap).replace("_", " ")
    assert_markers(opened(written(tmp_path / "a.trc", rows, above, sep="\t", header=False), "TRC"))
