// Package file opens textures and pictures by their content, and saves them safely.
//
// Every type of file is a row of the table in table.go, and has a package of its own that knows its bytes. There are
// two sorts. A texture container (DDS, KTX, VTF) stores GPU formats with levels and layers: opening one reads only the
// header, and the texture goes on reading from the file until it is closed. A picture (PNG, EXR) has one surface, and
// is decoded at once.
//
// A save first fits the texture to the container. What the container cannot say is baked into the texels if that loses
// nothing (fit_texture.go), and a picture takes the nearest format that it has (fit_picture.go). Whatever is lost comes
// back as notes. Only then is the file written, in a way that leaves the old one whole if anything fails.
package file
