package spmd

import (
	"bytes"
	"go/ast"
	"go/format"
	"go/types"
	"strings"
	"text/template"
)

// countName is the parameter that says how many lanes to run.
const countName = "count"

// Processor is a family of processors that has its own callers.
type Processor string

// The processors, by the endings of their files.
const (
	AMD64 Processor = "amd64"
	ARM64 Processor = "arm64"
	Other Processor = "other"
)

// The exported function of a kernel, for each processor.
var callerTemplates = template.Must(template.New("").Parse(`
{{define "head"}}
	{{- if .Wide}}
		// {{.Exported}} runs {{.Name}} in at least the first count lanes.
		func {{.Exported}}({{.Signature}}, count int) {
	{{- else}}
		// {{.Exported}} runs {{.Name}} in every lane.
		func {{.Exported}}({{.Signature}}) {
	{{- end}}
{{- end}}

{{define "other"}}
	{{template "head" .}}
		{{.Name}}Flat({{.Arguments}}, {{.Count}})
	}
{{end}}

{{define "arm64"}}
	//go:noescape
	func {{.Name}}NEON({{.Signature}}, count int)
	{{template "head" .}}
		if simd.NEON {
			{{.Name}}NEON({{.Arguments}}, {{.Count}})
			return
		}
		{{.Name}}Flat({{.Arguments}}, {{.Count}})
	}
{{end}}

{{define "amd64"}}
	{{if .Wide}}
		//go:noescape
		func {{.Name}}AVX2({{.Signature}}, first int)

		//go:noescape
		func {{.Name}}AVX512({{.Signature}})
	{{else}}
		//go:noescape
		func {{.Name}}AVX2({{.Signature}})
	{{end}}

	//go:noescape
	func {{.Name}}SSE4({{.Signature}}, first int)
	{{template "head" .}}
		if simd.AVX2 {
			{{- if .Wide}}
				if simd.AVX512 && count > Width {
					{{.Name}}AVX512({{.Arguments}})
					return
				}
				for first := 0; first < count; first += Width {
					{{.Name}}AVX2({{.Arguments}}, first)
				}
			{{- else}}
				{{.Name}}AVX2({{.Arguments}})
			{{- end}}
			return
		}
		if simd.SSE4 {
			for first := 0; first < {{.Count}}; first += 4 {
				{{.Name}}SSE4({{.Arguments}}, first)
			}
			return
		}
		{{.Name}}Flat({{.Arguments}}, {{.Count}})
	}
{{end}}`))

// signature returns a kernel's pointers with their types.
func (p *Package) signature(kernel *ast.FuncDecl) string {
	names, list := p.parameters(kernel)
	var typed []string
	for i, name := range names {
		typed = append(typed, name+" "+types.TypeString(list[i], types.RelativeTo(p.pkg)))
	}
	return strings.Join(typed, ", ")
}

// Callers returns Go source, to follow a header, with an exported function for each kernel.
// It runs the processor's assembly if it may, and else the flat Go.
func (p *Package) Callers(processor Processor, header string) ([]byte, error) {
	source := bytes.NewBufferString(header)
	for _, kernel := range p.kernels {
		names, _ := p.parameters(kernel)
		name := kernel.Name.Name
		fields := struct {
			Name, Exported, Signature, Arguments, Count string
			Wide                                        bool
		}{
			Name:      name,
			Exported:  strings.ToUpper(name[:1]) + name[1:],
			Signature: p.signature(kernel),
			Arguments: strings.Join(names, ", "),
			Count:     "Width",
			Wide:      p.wide(kernel),
		}
		if fields.Wide {
			fields.Count = countName
		}
		if err := callerTemplates.ExecuteTemplate(source, string(processor), fields); err != nil {
			return nil, err
		}
	}
	return format.Source(source.Bytes())
}
