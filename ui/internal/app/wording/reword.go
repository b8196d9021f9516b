package wording

import (
	"regexp"
	"strings"
	"sync"

	"github.com/texelier/texelier/formats"
)

// Reworded turns a text of the library, which is written for the commands, into one for the window. It names
// controls in place of flags, and formats as [FormatName] does. The names of files stay as they are.
func Reworded(text string) string {
	parts := strings.Split(text, ": ")
	for i, part := range parts {
		end := endOfNames(part)
		parts[i] = part[:end] + withFormatNames(withoutFlags(part[end:]))
	}
	return strings.Join(parts, ": ")
}

// nameMark matches the last word of what may be a file's name or quoted text.
var nameMark = regexp.MustCompile(`(?:\S\.[A-Za-z]\w*|")\S*|[/\\].*`)

// endOfNames returns where the last file name in a part of a message ends, or 0. A name may hold spaces, so its
// start cannot be told, and all that comes before the end has to be left alone.
func endOfNames(part string) int {
	marks := nameMark.FindAllStringIndex(part, -1)
	if marks == nil {
		return 0
	}
	return marks[len(marks)-1][1]
}

var leadingFile = regexp.MustCompile(`^(?:\S*(?:[/\\]|\.[A-Za-z])|[^:/\\]*\.[A-Za-z]\w*: )`)

func startsWithFile(text string) bool { return leadingFile.MatchString(text) }

// phrases has each of the library's phrases that names a flag or a command, and then the window's for it.
var phrases = strings.NewReplacer(
	"convert it with --format ", "change its format to ",
	"convert the texture first, such as with --format ", "change its format first, such as to ",
	"choose another with --format, ", "choose another format, ",
	"--format dxt5nm writes that", "Storing the normals as DXT5nm writes that",
	"Only one of --width and --height", "Only one of width and height",
	"; add --width ", "; give it a width of ",
	" --height ", " and a height of ",
	"--part picks another, or all.", "The Show list of its tab picks another, or all.",
	"pick one part, or use assemble", "pick one part",
	"Convert it with --like.", "Export it like the original.",
	"The extract command writes them all.", "A DDS or KTX file holds them all.",
	"build that with assemble, or change one surface with replace",
	"assemble it from pictures, or put a picture into one surface of the original",
	"opacity with --purpose", "opacity when the purpose is chosen",
	" --round pow2 resizes it.", "",
	" --round mult4 resizes it.", "",
	" --levels 0 makes them all.", "",
	"--op unpremultiply undoes it", "Unpremultiply undoes it",
	"; --zstd=false stores it plain", ", or store it plain",
)

// unusedSetting matches the start of a note on a setting that did nothing. A recipe's note has no dashes.
var unusedSetting = regexp.MustCompile(`^(?:--)?([a-z-]+) has no effect$`)

// settingNames has the settings that are more than "The" and their flag's word.
var settingNames = map[string]string{
	"alpha":       "What alpha holds",
	"dither":      "Dither",
	"edge":        "The filter's edge",
	"rdo":         "Smaller zip",
	"threshold":   "The alpha test",
	"update-mips": "Updating the mipmaps",
	"vtf-version": "The VTF version",
	"vtf-flags":   "The choice of VTF flags",
	"blp-version": "The BLP version",
	"zstd":        "Zstandard compression",
}

func withoutFlags(text string) string {
	match := unusedSetting.FindStringSubmatch(text)
	if match == nil {
		return phrases.Replace(text)
	}
	name, ok := settingNames[match[1]]
	if !ok {
		name = "The " + match[1]
	}
	return name + " has no effect"
}

// windowNames finds a format's name in the window by those that the library uses.
var windowNames = sync.OnceValue(func() map[string]string {
	names := map[string]string{}
	for _, f := range formats.All() {
		for _, name := range []string{f.D3D9().Name, f.String()} {
			if name != "" && name != ShortFormatName(f) {
				names[name] = FormatName(f)
			}
		}
	}
	return names
})

func withFormatNames(text string) string {
	words := strings.Split(text, " ")
	for i, word := range words {
		bare := strings.TrimRight(word, ".,;")
		if name, ok := windowNames()[bare]; ok {
			words[i] = name + word[len(bare):]
		}
	}
	return strings.Join(words, " ")
}
