// Command write puts the files of Help > Sample Textures into a folder, for the tests of the manual's examples.
package main

import (
	"context"
	"log"
	"os"

	"github.com/texelier/texelier/ui/internal/app/samples"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: write FOLDER")
	}
	for _, sample := range samples.All() {
		if _, err := sample.Write(context.Background(), os.Args[1]); err != nil {
			log.Fatal(err)
		}
	}
}
