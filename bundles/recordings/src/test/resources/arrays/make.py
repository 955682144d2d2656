"""Writes one made-up recording as twin.csv, and again as NumPy, SciPy, h5py and netCDF4 save it.

Run it in this folder. The tests read the files, so they need no Python.
"""
import h5py
import netCDF4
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
with h5py.File("counts.h5", "w", libver="v110") as f:
    d = f.create_dataset("acc", data=counts.T, chunks=(2, 16), compression="gzip", shuffle=True, fletcher32=True)
    d.attrs.update(scale_factor=1 / 8, add_offset=10.0, _FillValue=np.int16(-32768))
    f["settings/fs"] = RATE
    f["settings/names"] = np.array(NAMES, "S")
with h5py.File("groups.h5", "w", libver="v110") as f:
    for name in NAMES:
        f.create_dataset(name + "/data", data=vectors[name].astype(">f4"), compression="lzf")
        f[name].attrs["dt_ms"] = 1000 / RATE
    f["elsewhere"] = h5py.ExternalLink("matrix.h5", "/acc")
with h5py.File("records.h5", "w", libver="v110") as f:
    table = np.zeros(len(x), [("timestamp", "<i8")] + [(name, "<f8") for name in NAMES] + [("mast_quality", "u1")])
    table["timestamp"] = stamps.astype("M8[ns]").astype("i8")
    for name in NAMES:
        table[name] = np.nan_to_num(vectors[name])
    table["mast_quality"] = 192 * good[:, 1]
    f.create_dataset("table", data=table, chunks=(16,))
with h5py.File("unwritten.h5", "w", libver="v110") as f:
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


def netcdf(name, kind, values, **attributes):
    """A matrix with its names as characters. A masked value is never written."""
    with netCDF4.Dataset(name, "w") as f:
        for dimension, size in (("sensor", 3), ("time", len(t)), ("letter", 6)):
            f.createDimension(dimension, size)
        f.sample_rate = RATE
        f.createVariable("station_name", "S1", ("sensor", "letter"))[:] = np.array(NAMES, "S6").view("S1").reshape(3, 6)
        v = f.createVariable("acc", kind, ("time", "sensor"), fill_value=attributes.pop("_FillValue", None))
        v.set_auto_maskandscale(False)
        v.setncatts(attributes)
        for place in zip(*np.nonzero(~np.ma.getmaskarray(values))):
            v[place] = values[place]


packed = {"scale_factor": 1 / 8, "add_offset": 10.0}
netcdf("default-fill.nc", "i2", np.ma.array(counts, mask=~good), **packed)
netcdf("valid-range.nc", "f4", np.where(good, x, -600), valid_range=np.float32([-500, 500]))
netcdf("unpacked-max.nc", "i2", np.where(good, counts, 4100), valid_max=500.0, **packed)
netcdf("missing-values.nc", "f4", np.where(good, x, -777.7), _FillValue=1000, missing_value=[888.8, -777.7])
unsigned = np.where(good, counts.astype(int) + 32768, 65535).astype("u2").view("i2")
netcdf("unsigned.nc", "i2", unsigned, _FillValue=-1, _Unsigned="true", scale_factor=1 / 8, add_offset=10.0 - 4096)


def hdf5(name, libver=None, **options):
    with h5py.File(name, "w", libver=libver) as f:
        d = f.create_dataset("acc", x.shape, "f4", **options)
        d[:7], d[7, 0], d[7, 2], d[8:] = x[:7], x[7, 0], x[7, 2], x[8:]
        d.attrs["names"] = np.array(NAMES, "S")
        f["sample_rate"] = RATE / 1000
        f["sample_rate"].attrs["units"] = np.bytes_("kHz")


hdf5("fill-khz.h5", fillvalue=-0.3)
hdf5("szip.h5", compression="szip", chunks=(16, 3))
hdf5("scale-offset.h5", scaleoffset=3)
hdf5("layout-2.h5", "latest", compression="gzip")  # needs HDF5 2.0 or later

np.savez("twenty-ms.npz", time=stamps.astype("datetime64[20ms]"), **vectors)
described = {"File_Header": {"SampleFrequency": "0.05 kHz"}}
for c, name in enumerate(NAMES, 1):
    described |= {f"Channel_{c}_Header": {"SignalName": name, "Unit": "g"}, f"Channel_{c}_Data": vectors[name]}
scipy.io.savemat("headers.mat", described)
