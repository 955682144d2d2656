"""Writes one made-up recording as twin.csv, and again as NumPy, SciPy and h5py save it.

Run it in this folder. The tests read the files, so they need no Python.
"""
import h5py
import numpy as np
import scipy.io

RATE = 50.0
NAMES = ["deck", "mast", "pier"]
START = "2024-03-15T14:07:50"
x = np.random.default_rng(1).integers(-4000, 4000, (40, 3)) / 8
x[7, 1] = np.nan
t = np.arange(len(x)) / RATE
stamps = np.datetime64(START, "ms") + (t * 1000).round().astype("timedelta64[ms]")
counts = np.where(np.isnan(x), -32768, (x - 10) * 8).astype("<i2")
good = ~np.isnan(x)
vectors = dict(zip(NAMES, x.T))

np.savetxt("twin.csv", np.column_stack([t, x]), "%.3f", ",", header=",".join(["time", *NAMES]), comments="")

records = np.zeros(len(x), [("time", "<M8[ms]")] + [(name, ">f4") for name in NAMES])
records["time"] = stamps
for name in NAMES:
    records[name] = vectors[name]
np.save("records.npy", records)
np.save("bare.npy", x)
np.save("bare-fortran-rows.npy", np.asfortranarray(x.T).astype("<f4"))
np.save("bare-time-first.npy", np.asfortranarray(np.column_stack([t, x])))
np.save("pickled.npy", np.array({"data": 1}, dtype=object))
np.savez("matrix.npz", data=x, fs=RATE, names=NAMES, positions=np.eye(3))
np.savez_compressed("vectors.npz", time=stamps, **vectors)
np.savez_compressed("masked.npz", data=np.nan_to_num(x), mask=~good, dt=1 / RATE, channels=np.array(NAMES, "S"))
np.savez_compressed("two.npz", raw=2 * x, filtered=x, fs=RATE, names=NAMES)

cells = np.array(NAMES, dtype=object)
scipy.io.savemat("matrix.mat", {"acc": x, "Fs": RATE, "names": cells})
scipy.io.savemat("rows.mat", {"run": {"data": x.T, "t": t, "labels": NAMES}}, do_compression=True)
scipy.io.savemat("vectors.mat", {"time": 739326 + (50870 + t) / 86400, **vectors})
channels = np.array([(name, vectors[name], RATE) for name in NAMES], [("name", "O"), ("data", "O"), ("fs", "O")])
scipy.io.savemat("structs.mat", {"channel": channels})

with h5py.File("matrix.h5", "w") as f:
    f["acc"] = x
    f["acc"].attrs.update(sample_rate=RATE, channel_names=NAMES, start_time=START + "Z")
with h5py.File("counts.h5", "w", libver="latest") as f:
    d = f.create_dataset("acc", data=counts.T, chunks=(2, 16), compression="gzip", shuffle=True, fletcher32=True)
    d.attrs.update(scale_factor=1 / 8, add_offset=10.0, _FillValue=np.int16(-32768))
    f["settings/fs"] = RATE
    f["settings/names"] = np.array(NAMES, "S")
with h5py.File("groups.h5", "w", libver="latest") as f:
    for name in NAMES:
        f.create_dataset(name + "/data", data=vectors[name].astype(">f4"), compression="lzf")
        f[name].attrs["dt_ms"] = 1000 / RATE
    f["elsewhere"] = h5py.ExternalLink("matrix.h5", "/acc")
with h5py.File("records.h5", "w", libver="latest") as f:
    table = np.zeros(len(x), [("timestamp", "<i8")] + [(name, "<f8") for name in NAMES] + [("mast_quality", "u1")])
    table["timestamp"] = stamps.astype("M8[ns]").astype("i8")
    for name in NAMES:
        table[name] = np.nan_to_num(vectors[name])
    table["mast_quality"] = 192 * good[:, 1]
    f.create_dataset("table", data=table, chunks=(16,))
with h5py.File("unwritten.h5", "w", libver="latest") as f:
    d = f.create_dataset("acc", x.shape, "f8", chunks=(8, 3))
    d[:16], d[24:] = x[:16], x[24:]
    f.attrs.update(fs=RATE, names=",".join(NAMES))


def matlab(group, name, value, kind):
    """A variable in the layout of MATLAB 7.3: transposed, with its class."""
    dataset = group.create_dataset(name, data=np.atleast_2d(value).T)
    dataset.attrs["MATLAB_class"] = np.bytes_(kind)
    return dataset


with h5py.File("v73.mat", "w", userblock_size=512) as f:
    matlab(f, "acc", x, "double")
    matlab(f, "fs", RATE, "double")
    refs = f.create_group("#refs#")
    texts = [matlab(refs, name, np.array([ord(c) for c in name], "u2"), "char").ref for name in NAMES]
    matlab(f, "names", np.array(texts, h5py.ref_dtype), "cell")
with open("v73.mat", "r+b") as f:
    f.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")
