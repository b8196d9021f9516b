#!/usr/bin/python3
"""Rewrite pictures.zip: a picture of ours in the rarer kinds of file, and as other programs read those back.

Each NAME has a NAME.answer of little-endian float32 RGBA: upright, in sRGB, and with the layers of all its parts.
Needs Debian's imagemagick, openimageio-tools, libtiff-tools, libjpeg-turbo-progs, libavif-bin, webp and python3-pil.
"""
import io
import math
import pathlib
import struct
import subprocess
import tempfile
import zipfile

from PIL import Image, ImageCms, ImageOps

WIDTH, HEIGHT = 21, 18
FOLDER = tempfile.TemporaryDirectory()
HERE = pathlib.Path(FOLDER.name)
ANSWERS: dict[str, list[float]] = {}
SRGB = ImageCms.createProfile("sRGB")


def run(command: str) -> bytes:
    return subprocess.run(command, shell=True, cwd=HERE, check=True, stdout=subprocess.PIPE).stdout


def values(picture: Image.Image) -> list[float]:
    return [v / 255 for v in picture.convert("RGBA").tobytes()]


def by_pillow(name: str) -> list[float]:
    return values(ImageOps.exif_transpose(Image.open(HERE / name)))


def by_magick(name: str) -> list[float]:
    words = run(f"convert {name} -auto-orient -colorspace srgb -depth 16 -endian lsb rgba:-")
    return [v / 65535 for v in struct.unpack(f"<{len(words) // 2}H", words)]


def by_oiio(source: str) -> list[float]:
    run(f"oiiotool {source} -d float --scanline --compression none -o plain.exr")
    lines = run("oiiotool --dumpdata plain.exr").decode().splitlines()
    texels = [[float(v) for v in line.split(":")[1].split()] for line in lines if "Pixel (" in line]
    return [v for t in texels for v in (t + [0, 0, 1] if len(t) == 1 else t + [1])[:4]]


def by_avifdec(name: str) -> list[float]:
    run(f"avifdec -d 16 -u bilinear {name} decoded.png")
    return by_magick("decoded.png")


def make(name: str, command: str, read) -> None:
    run(command.replace("@", name))
    ANSWERS[name] = read(name)


def profile(space: bytes, name: str, tags: dict[bytes, bytes], connection: bytes = b"XYZ ") -> bytes:
    text = name.encode() + b"\0"
    tags = {b"desc": b"desc" + struct.pack(">II", 0, len(text)) + text + bytes(78), b"wtpt": xyz(0.9642, 1, 0.8249)} | tags
    table, body = struct.pack(">I", len(tags)), b""
    for key, data in tags.items():
        table += key + struct.pack(">II", 132 + 12 * len(tags) + len(body), len(data))
        body += data + bytes(-len(data) % 4)
    kind = b"prtr" if space == b"CMYK" else b"mntr"
    head = struct.pack(">III", 128 + len(table + body), 0, 0x02100000) + kind + space + connection
    head += struct.pack(">6H", 2020, 1, 1, 0, 0, 0) + b"acsp" + bytes(28) + xyz(0.9642, 1, 0.8249)[8:]
    return head.ljust(128, b"\0") + table + body


def xyz(*numbers: float) -> bytes:
    return b"XYZ " + struct.pack(">I3i", 0, *(round(v * 65536) for v in numbers))


def gamma(power: float) -> bytes:
    return b"curv" + struct.pack(">IIH", 0, 1, round(power * 256))


def press() -> bytes:
    """A table from the corners of CMYK to Lab."""
    inks = [(-35, -25, -30), (-40, 45, 0), (-8, -5, 55), (-60, 0, 0)]
    table = b"mft1" + bytes(4) + bytes([4, 3, 2, 0]) + struct.pack(">9i", *[65536, 0, 0, 0] * 2, 65536) + bytes(range(256)) * 4
    for corner in range(16):
        light, a, b = (sum(ink[c] for i, ink in enumerate(inks) if corner & 8 >> i) for c in range(3))
        table += bytes([max(round((100 + light) * 2.55), 0), 128 + a, 128 + b])
    table += bytes(range(256)) * 3
    return profile(b"CMYK", "A press", {b"A2B0": table, b"A2B1": table}, b"Lab ")


def exrs() -> None:
    run("oiiotool --no-autopremult rgba.png -d float --mulc 5,2,0.3,1 -o light.exr")
    for method in ["b44", "b44a", "dwaa", "dwab"]:
        make(f"{method}.exr", f"oiiotool light.exr -d half --compression {method} -o @", by_oiio)
        make(f"{method}-tiles.exr", f"oiiotool light.exr -d half -d G=float --tile 16 16 --compression {method} -o @", by_oiio)
    make("dwaa-float.exr", "oiiotool light.exr -d float --compression dwaa -o @", by_oiio)
    make("b44a-flat.exr", "oiiotool --pattern constant:color=2,-1,0.5 21x18 3 -d half --compression b44a -o @", by_oiio)
    make("framed.exr", "oiiotool light.exr --crop 9x5+7+3 -o @", lambda name: by_oiio(f"{name} --croptofull"))
    layers = ["R,G,B,A", "Albedo.R,Albedo.G,Albedo.B", "N.X,N.Y,N.Z", "Z,Z,Z"]
    make("layers.exr", "oiiotool light.exr --ch R,G,B,A,Albedo.R=B,Albedo.G=R,Albedo.B=G,N.X=G,N.Y=B,N.Z=R,Z=A -d half --compression dwab -o @",
         lambda name: [v for layer in layers for v in by_oiio(f"{name} --ch {layer} --chnames {'R,G,B,A' if 'A' in layer.split(',') else 'R,G,B'}")])
    make("parts.exr", "oiiotool b44.exr --attrib name beauty light.exr --flip --ch R,G,B --attrib name sky --siappend -o @",
         lambda name: by_oiio(f"{name} --subimage 0") + by_oiio(f"{name} --subimage 1"))


def jpegs_and_tiffs(picture: Image.Image) -> None:
    run("convert rgb.png rgb.ppm")
    for name, options in {"thirds": "-sample 3x1", "tall": "-sample 1x4 -progressive", "unequal": "-sample 2x2,2x1,1x1",
                          "restarts": "-sample 3x1 -restart 2B -progressive", "rgb": "-rgb -sample 2x2"}.items():
        make(f"{name}.jpg", f"cjpeg {options} rgb.ppm >@", by_pillow)
    make("endless.jpg", "cjpeg -progressive rgb.ppm | head -c -2 >@", lambda _: values(Image.open(io.BytesIO(run("cjpeg -progressive rgb.ppm")))))
    make("ycck.jpg", "convert rgb.png -colorspace cmyk -sampling-factor 2x1 @", by_pillow)
    for name, mode, options in [("cmyk.jpg", "CMYK", {"subsampling": 2}), ("jpeg-alpha.tif", "RGBA", {"compression": "jpeg"}),
                                ("jpeg-grey-alpha.tif", "LA", {"compression": "jpeg"})]:
        picture.convert(mode).save(HERE / name, **options)
        ANSWERS[name] = by_pillow(name)
    make("jpeg-ycbcr.tif", "convert rgb.png plain.tif; tiffcp -c jpeg -t -w 16 -l 16 plain.tif @", by_pillow)
    make("lossy-ycbcr.tif", "convert rgb.png -colorspace ycbcr @", by_magick)
    make("fax.tif", "convert rgb.png -monochrome -compress fax @", by_pillow)
    make("pages.tif", "convert rgba.png \\( rgb.png -flip -colorspace gray -depth 16 \\) @", lambda name: by_magick(f"{name}[0]") + by_magick(f"{name}[1]"))
    lab = ImageCms.createProfile("LAB")
    in_lab = ImageCms.profileToProfile(picture.convert("RGB"), SRGB, lab, outputMode="LAB")
    in_lab.save(HERE / "lossy-lab.tif")
    exact = ImageCms.FLAGS["NOTPRECALC"]
    ANSWERS["lossy-lab.tif"] = values(ImageCms.profileToProfile(in_lab, lab, SRGB, outputMode="RGB", flags=exact))


def others(picture: Image.Image) -> None:
    make("alpha.avif", "avifenc --lossless rgba.png @", lambda _: values(picture))
    make("deep.avif", "avifenc -d 10 -y 444 rgb.png @", by_avifdec)
    make("cropped.avif", "avifenc --lossless --crop 2,4,10,6 rgb.png @", lambda _: values(picture.convert("RGB").crop((2, 4, 12, 10))))
    make("frames.avif", "convert rgba.png -flip other.png; avifenc --lossless rgba.png other.png -o @", lambda _: values(picture))
    for turns in range(4):
        for mirror, flip in enumerate([Image.FLIP_TOP_BOTTOM, Image.FLIP_LEFT_RIGHT]):
            make(f"turn{turns}-{mirror}.avif", f"avifenc --lossless --irot {turns} --imir {mirror} small.png @",
                 lambda _: values(Image.open(HERE / "small.png").rotate(90 * turns, expand=True).transpose(flip)))
    make("lossy-frames.webp", "cwebp -quiet -crop 0 0 10 8 rgba.png -o a.webp; cwebp -quiet rgba.png -o b.webp; webpmux -frame a.webp +9+4+6 -frame b.webp +9 -o @", by_pillow)
    make("frames.webp", "cwebp -quiet -lossless rgba.png -o a.webp; webpmux -frame a.webp +9 -frame b.webp +9 -o @", by_pillow)
    for name, options in {"a.pbm": "-monochrome", "text.pbm": "-monochrome -compress none", "text.pgm": "-compress none",
                          "ten.ppm": "-depth 10", "a.pam": "", "grey.pam": "-colorspace gray", "a.pfm": ""}.items():
        make(name, f"convert rgba.png {options} @", by_magick)


def turned() -> None:
    small = Image.open(HERE / "small.png")
    for number in range(1, 9):
        exif = Image.Exif()
        exif[274] = number
        for ending, options in {"jpg": {"subsampling": 0}, "png": {}, "webp": {"lossless": True}}.items():
            small.save(HERE / f"exif{number}.{ending}", exif=exif, **options)
            ANSWERS[f"exif{number}.{ending}"] = by_pillow(f"exif{number}.{ending}")
        make(f"exif{number}.tif", f"convert small.png @; tiffset -s 274 {number} @", by_magick)
    make("late-exif.png", "convert exif6.jpg @", lambda _: by_magick("exif6.jpg"))


def profiled(picture: Image.Image) -> None:
    curve = gamma(2.2)
    wide = profile(b"RGB ", "Wide", {b"rXYZ": xyz(0.6097, 0.3111, 0.0195), b"gXYZ": xyz(0.2053, 0.6257, 0.0609),
                                     b"bXYZ": xyz(0.1492, 0.0632, 0.7446), b"rTRC": curve, b"gTRC": curve, b"bTRC": curve})
    srgb = ImageCms.ImageCmsProfile(SRGB).tobytes()
    grey = profile(b"GRAY", "Gamma 1.8", {b"kTRC": gamma(1.8)})
    for name, mode, data in [("wide.png", "RGB", wide), ("wide.jpg", "RGB", wide), ("wide.tif", "RGB", wide), ("wide.webp", "RGB", wide),
                             ("grey-profile.png", "L", grey), ("press.tif", "CMYK", press()), ("srgb.png", "RGB", srgb), ("srgb.jpg", "RGB", srgb)]:
        picture.convert(mode).save(HERE / name, icc_profile=data, subsampling=0, lossless=True)
        flags = ImageCms.FLAGS["BLACKPOINTCOMPENSATION"] | ImageCms.FLAGS["NOTPRECALC"]
        ANSWERS[name] = values(ImageCms.profileToProfile(Image.open(HERE / name), io.BytesIO(data), SRGB, 1, "RGB", flags=flags))
    (HERE / "wide.icc").write_bytes(wide)
    make("wide.psd", "convert rgb.png -profile wide.icc @", lambda _: ANSWERS["wide.png"])
    make("wide.avif", "avifenc --lossless --icc wide.icc rgb.png @", lambda _: ANSWERS["wide.png"])


def main() -> None:
    picture = Image.new("RGBA", (WIDTH, HEIGHT))
    picture.putdata([(60 + x * 8, 50 + y * 9, round(128 + 70 * math.sin((x + y) / 6)), 255 - y * 15) for y in range(HEIGHT) for x in range(WIDTH)])
    picture.save(HERE / "rgba.png")
    picture.convert("RGB").save(HERE / "rgb.png")
    picture.convert("RGB").resize((5, 3)).save(HERE / "small.png")
    exrs()
    jpegs_and_tiffs(picture)
    others(picture)
    turned()
    profiled(picture)
    with zipfile.ZipFile(pathlib.Path(__file__).with_name("pictures.zip"), "w", zipfile.ZIP_DEFLATED) as samples:
        for name, answer in ANSWERS.items():
            samples.writestr(name, (HERE / name).read_bytes())
            samples.writestr(name + ".answer", struct.pack(f"<{len(answer)}f", *answer))


if __name__ == "__main__":
    main()
