//go:build !amd64

package mip

var (
	lookUp    = lookUpPlain
	codeLight = codeLightPlain
	blend     = blendPlain
	gather    = gatherPlain
)
