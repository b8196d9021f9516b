//go:build !amd64 && !arm64

package mip

var (
	lookUp    = lookUpPlain
	meanLight = meanLightPlain
	codeLight = codeLightPlain
	blend     = blendPlain
	gather    = gatherPlain
)
