#!/usr/bin/python3
"""Rewrite textures.zip: a picture of ours as other programs store it in texture containers, and as they read it back.

Each NAME has a NAME.answer of little-endian float32 RGBA, with the levels of each layer in turn. Needs Debian's
imagemagick, libnvtt-bin, astcenc and python3-pil, and basisu 1.16.4 (github.com/BinomialLLC/basis_universal).
"""
import pathlib
import struct
import subprocess
import tempfile
import zipfile

from PIL import Image

WIDTH, HEIGHT = 24, 20

# Pillow reads these back.
DDS = {
    "dxt1.dds": "convert rgb.png -define dds:compression=dxt1 -define dds:mipmaps=0 {}",
    "dxt5.dds": "convert rgba.png -define dds:compression=dxt5 -define dds:mipmaps=0 {}",
    "masks.dds": "convert rgba.png -define dds:compression=none -define dds:mipmaps=0 {}",
    "dx10.dds": "nvcompress -silent -nocuda -nomips -dds10 -bc5 rgb.png {}",
}
# astcenc writes these with blocks of a size, and reads them back.
ASTC = {"blocks.astc": "6x5", "astc.ktx": "5x4"}
# basisu writes these, from one picture for each layer.
BASIS = {
    "basislz.ktx2": ("-mipmap", ["rgb.png"]),
    "basislz-alpha.ktx2": ("", ["rgba.png"]),
    "basislz-array.ktx2": ("-mipmap -tex_type 2darray", ["rgb.png", "turned.png"]),
    "uastc.ktx2": ("-uastc -uastc_level 3 -ktx2_no_zstandard", ["rgba.png"]),
    "uastc-zstd.ktx2": ("-uastc -uastc_level 3 -mipmap", ["rgb.png"]),
}


def run(command: str, folder: pathlib.Path) -> None:
    subprocess.run(command.split(), cwd=folder, check=True, stdout=subprocess.DEVNULL)


def draw(folder: pathlib.Path) -> None:
    picture = Image.new("RGBA", (WIDTH, HEIGHT))
    picture.putdata([(x * 11, y // 3 * 40, (x // 5 + y // 7) % 2 * 150 + x, 255 - y * 9 - x)
                     for y in range(HEIGHT) for x in range(WIDTH)])
    picture.save(folder / "rgba.png")
    picture.convert("RGB").save(folder / "rgb.png")
    picture.convert("RGB").rotate(180).save(folder / "turned.png")


def floats(picture: Image.Image) -> bytes:
    values = [v / 255 for v in picture.convert("RGBA").tobytes()]
    return struct.pack(f"<{len(values)}f", *values)


def basis(name: str, options: str, layers: list[str], folder: pathlib.Path) -> bytes:
    """basisu unpacks to plain texels only from its own container, so the same blocks are written to both."""
    stem = name.removesuffix(".ktx2")
    encode = f"basisu -no_multithreading -linear {options} {' '.join(layers)}"
    run(f"{encode} -ktx2 -output_file {name}", folder)
    run(f"{encode} -output_file {stem}.basis", folder)
    run(f"basisu -unpack -no_ktx {stem}.basis", folder)
    answer = b""
    for layer in range(len(layers)):
        for path in sorted(folder.glob(f"{stem}_unpacked_rgb_RGBA32_*_{layer:04}.png")):
            level = Image.open(path).convert("RGB")
            level.putalpha(Image.open(folder / path.name.replace("_rgb_", "_a_")).convert("L"))
            answer += floats(level)
    return answer


def main() -> None:
    with tempfile.TemporaryDirectory() as temporary:
        folder = pathlib.Path(temporary)
        draw(folder)
        answers = {}
        for name, command in DDS.items():
            run(command.format(name), folder)
            answers[name] = floats(Image.open(folder / name))
        for name, block in ASTC.items():
            run(f"astcenc -cl rgba.png {name} {block} -thorough", folder)
            run(f"astcenc -dl {name} back.png", folder)
            answers[name] = floats(Image.open(folder / "back.png"))
        for name, (options, layers) in BASIS.items():
            answers[name] = basis(name, options, layers, folder)
        with zipfile.ZipFile(pathlib.Path(__file__).with_name("textures.zip"), "w", zipfile.ZIP_DEFLATED) as samples:
            for name, answer in answers.items():
                samples.writestr(name, (folder / name).read_bytes())
                samples.writestr(name + ".answer", answer)


if __name__ == "__main__":
    main()
