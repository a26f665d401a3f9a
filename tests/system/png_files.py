"""Writes PNGs of every colour type and depth, without libpng."""
import struct
import zlib

import numpy as np

ADAM7 = [(0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2),
         (0, 1, 1, 2)]


def chunk(name, data):
    return struct.pack(">I", len(data)) + name + data + struct.pack(">I", zlib.crc32(name + data))


def png_start(width, height, depth=8, color_type=2, interlaced=False):
    header = struct.pack(">IIBBBBB", width, height, depth, color_type, 0, 0, interlaced)
    return b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header)


def pack_row(samples, depth):
    bits = samples.reshape(-1, 1) >> np.arange(depth)[::-1] & 1
    return b"\0" + np.packbits(bits.astype(np.uint8)).tobytes()


def make_png(color_type, depth, interlaced, size=(21, 13)):
    """Returns a file of random pixels, and those pixels as 8-bit RGBA."""
    random = np.random.default_rng(color_type * 100 + depth)
    channels = {0: 1, 2: 3, 3: 1, 4: 2, 6: 4}[color_type]
    samples = random.integers(0, 2 ** depth, (size[1], size[0], channels))
    scaled = np.round(samples * 255 / (2 ** depth - 1))
    rgba = np.full((size[1], size[0], 4), 255.0)
    extra = b""
    if color_type == 3:
        palette = random.integers(0, 256, (2 ** depth, 4)).astype(np.uint8)
        extra = chunk(b"PLTE", palette[:, :3].tobytes()) + chunk(b"tRNS", palette[:, 3].tobytes())
        rgba[:] = palette[samples[..., 0]]
    else:
        rgba[..., :3] = scaled[..., :3] if color_type & 2 else scaled[..., :1]
        if color_type & 4:
            rgba[..., 3] = scaled[..., -1]
        else:
            extra = chunk(b"tRNS", samples[0, 5].astype(">u2").tobytes())
            rgba[(samples == samples[0, 5]).all(axis=2), 3] = 0
    passes = ADAM7 if interlaced else [(0, 0, 1, 1)]
    rows = b"".join(pack_row(row, depth) for x, y, dx, dy in passes
                    for row in samples[y::dy, x::dx])
    return (png_start(*size, depth, color_type, interlaced) + extra
            + chunk(b"IDAT", zlib.compress(rows)) + chunk(b"IEND", b"")), rgba
