#!/usr/bin/python3
"""Rewrite samples.zip: a picture of ours as other programs write it, and as they read it back.

Each NAME has a NAME.answer of little-endian float32 RGBA. Needs Debian's imagemagick,
openimageio-tools, libtiff-tools, openexr, webp and python3-pil.
"""
import pathlib
import struct
import subprocess
import tempfile
import zipfile

from PIL import Image

WIDTH, HEIGHT = 37, 35

MAGICK = {
    "grey16.png": "grey.png -depth 16", "grey-alpha.png": "rgba.png -colorspace gray -depth 8",
    "rgba16.png": "rgba.png -gamma 1.1 -depth 16 -interlace png", "palette.png": "rgba.png -colors 9 -type palettealpha",
    "mono.png": "grey.png -monochrome", "grey.jpg": "grey.png", "full.jpg": "rgb.png -sampling-factor 1x1 -interlace plane",
    "halved.jpg": "rgb.png -sampling-factor 2x2", "plain.gif": "rgb.png", "interlaced.gif": "rgb.png -colors 7 -interlace gif",
    "lossless.webp": "rgb.png -define webp:lossless=true", "lossy.webp": "rgb.png", "alpha.webp": "rgba.png",
    "mono.bmp": "grey.png -monochrome", "four.bmp": "rgb.png -colors 12 -type palette -compress none",
    "runs.bmp": "rgb.png -colors 100 -type palette -compress rle", "os2.bmp": "rgb.png -colors 100 -type palette -define bmp:format=bmp2",
    "565.bmp": "rgb.png -define bmp:subtype=RGB565", "555.bmp": "rgb.png -define bmp:subtype=RGB555",
    "rgb.bmp": "rgb.png -define bmp:format=bmp3", "rgba.bmp": "rgba.png",
    "grey.psd": "grey.png -depth 8", "runs.psd": "rgb.png -compress rle", "rgba.psd": "rgba.png -compress none",
    "deep.psd": "rgb.png -gamma 1.1 -depth 16 -compress rle", "large.psb": "rgb.png -compress rle",
    "cmyk.psd": "rgb.png -colorspace cmyk",
    "mono.tif": "grey.png -monochrome -compress group4", "four.tif": "grey.png -depth 4",
    "white.tif": "grey.png -define quantum:polarity=min-is-white -depth 1", "palette.tif": "rgb.png -colors 12 -type palette",
    "big-endian.tif": "rgba.png -gamma 1.1 -depth 16 -define tiff:endian=msb -compress lzw", "twelve.tif": "rgb.png -depth 12",
    "planar.tif": "rgba.png -interlace plane -compress rle -define tiff:rows-per-strip=8", "cmyk.tif": "rgb.png -colorspace cmyk",
    "tiles.tif": "rgb.png -depth 16 -define tiff:tile-geometry=16x32 -compress zip", "grey-alpha.tif": "rgba.png -colorspace gray",
    "float.tif": "rgb.png -depth 32 -define quantum:format=floating-point -compress zip",
}
OTHERS = {
    "planar-tiles.tif": "oiiotool rgb.png --tile 16 16 --planarconfig separate --compression lzw -o {}",
    "bigtiff.tif": "tiffcp -8 -c zstd planar.tif {}", "jpeg.tif": "convert rgb.png -compress jpeg {}",
    "runs.hdr": "oiiotool light.exr --ch R,G,B -o {}", "grey.exr": "oiiotool light.exr --ch Y=R -d half -o {}",
    "tiles.exr": "oiiotool light.exr -d half --tile 16 32 --compression piz -o {}", "mips.exr": "exrmaketiled -m -t 16 16 zip.exr {}",
    "moved.exr": "oiiotool light.exr -d half --origin -5+7 -o {}", "parts.exr": "oiiotool zip.exr grey.exr --siappend -o {}",
    "mixed.exr": "oiiotool light.exr -d half -d G=float --compression pxr24 -o {}",
}
METHODS = ["none", "rle", "zips", "zip", "piz", "pxr24"]


def run(command: str, folder: pathlib.Path) -> bytes:
    return subprocess.run(command.split(), cwd=folder, check=True, stdout=subprocess.PIPE).stdout


def draw(folder: pathlib.Path) -> list[str]:
    picture = Image.new("RGBA", (WIDTH, HEIGHT))
    picture.putdata([(x // 4 * 28, y * 7, (x // 8 + y // 8) % 2 * 90 + x, 255 - y // 3 * 20) for y in range(HEIGHT) for x in range(WIDTH)])
    picture.save(folder / "rgba.png")
    picture.convert("RGB").save(folder / "rgb.png")
    picture.convert("L").save(folder / "grey.png")
    names = []
    for mode in ["L", "LA", "P", "RGB", "RGBA"]:
        for ending, options in [("", {"orientation": 1}), ("-runs", {"compression": "tga_rle"})]:
            names.append(f"{mode.lower()}{ending}.tga")
            (picture.convert("RGB") if mode == "P" else picture).convert(mode).save(folder / names[-1], **options)
    return names


def answer(name: str, folder: pathlib.Path) -> bytes:
    if name.endswith(".tga"):
        values = [v / 255 for v in Image.open(folder / name).convert("RGBA").tobytes()]
    elif name.endswith((".exr", ".hdr")):
        lines = run(f"oiiotool --dumpdata {name}", folder).decode().splitlines()
        texels = [[float(v) for v in line.split(":")[1].split()] for line in lines if "Pixel (" in line][:WIDTH * HEIGHT]
        values = [v for t in texels for v in (t + [0, 0, 1] if len(t) == 1 else t + [1])[:4]]
    else:
        words = run(f"convert -define psd:alpha-unblend=off {name}[0] -colorspace srgb -depth 16 -endian lsb rgba:-", folder)
        values = [v / 65535 for v in struct.unpack(f"<{len(words) // 2}H", words)]
    return struct.pack(f"<{len(values)}f", *values)


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = pathlib.Path(name)
        names = draw(folder)
        run("oiiotool --no-autopremult rgba.png -d float --mulc 9,3,0.1,1 -o light.exr", folder)
        commands = {name: f"convert {options} -strip {{}}" for name, options in MAGICK.items()}
        for method in METHODS:
            commands[f"{method}.exr"] = f"oiiotool light.exr -d half --compression {method} --nosoftwareattrib -o {{}}"
            commands[f"{method}-float.exr"] = f"oiiotool light.exr -d float --compression {method} --nosoftwareattrib -o {{}}"
        for name, command in (commands | OTHERS).items():
            run(command.format(name), folder)
            names.append(name)
        with zipfile.ZipFile(pathlib.Path(__file__).with_name("samples.zip"), "w", zipfile.ZIP_DEFLATED) as samples:
            for name in names:
                samples.writestr(name, (folder / name).read_bytes())
                samples.writestr(name + ".answer", answer(name, folder))


if __name__ == "__main__":
    main()
