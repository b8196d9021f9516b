; The Windows installer, for one user and without administrator rights. package.sh compiles it in a folder that has
; texelier\, icons\, userpath.exe and types.nsh, and defines VERSION, VERSION_DOTS, KIB and OUTPUT.

Target amd64-unicode
RequestExecutionLevel user
ManifestDPIAware true
SetCompressor /SOLID lzma

!include LogicLib.nsh
!include MUI2.nsh

!define CLASSES "Software\Classes"
!define APPLICATION "${CLASSES}\Applications\texelier.exe"
!define OWN "Software\Texelier"
!define UNINSTALL "Software\Microsoft\Windows\CurrentVersion\Uninstall\Texelier"
!define OPEN '"$INSTDIR\texelier.exe" "%1"'

Name Texelier
OutFile "${OUTPUT}"
InstallDir "$LOCALAPPDATA\Programs\Texelier"
InstallDirRegKey HKCU "${UNINSTALL}" InstallLocation
BrandingText "Texelier ${VERSION}"

VIProductVersion "${VERSION_DOTS}"
VIAddVersionKey ProductName Texelier
VIAddVersionKey FileDescription "Texelier Setup"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey LegalCopyright ""

!define MUI_ICON icons\texelier.ico
!define MUI_UNICON icons\texelier.ico
!define MUI_FINISHPAGE_RUN "$INSTDIR\texelier.exe"
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; A program that runs cannot be opened for writing. Nothing has been changed when this gives up.
!macro WaitUntilClosed PROGRAM
	${DoWhile} ${FileExists} "$INSTDIR\${PROGRAM}"
		ClearErrors
		FileOpen $0 "$INSTDIR\${PROGRAM}" a
		${IfNot} ${Errors}
			FileClose $0
			${Break}
		${EndIf}
		${IfNot} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "Close Texelier, then retry." /SD IDCANCEL IDRETRY`
			SetErrorLevel 2
			Abort "${PROGRAM} is in use."
		${EndIf}
	${Loop}
!macroend

!macro WaitUntilAllClosed
	!insertmacro WaitUntilClosed texelier.exe
	!insertmacro WaitUntilClosed texelier.com
	!insertmacro WaitUntilClosed texelier-cli.exe
!macroend

; NSIS cuts strings off at 1024 characters, so the PATH never passes through one. $0 gets the exit code.
!macro ChangePath VERB
	InitPluginsDir
	File /oname=$PLUGINSDIR\userpath.exe userpath.exe
	nsExec::ExecToLog '"$PLUGINSDIR\userpath.exe" ${VERB} "$INSTDIR"'
	Pop $0
	SendMessage ${HWND_BROADCAST} ${WM_SETTINGCHANGE} 0 "STR:Environment" /TIMEOUT=1000
!macroend

!macro AnnounceTypes
	System::Call 'shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)' ; SHCNE_ASSOCCHANGED
!macroend

; It offers Texelier for a type, and leaves the type's default as it is.
!macro AddType ENDING DESCRIPTION
	WriteRegStr HKCU "${CLASSES}\Texelier.${ENDING}" "" "${DESCRIPTION}"
	WriteRegStr HKCU "${CLASSES}\Texelier.${ENDING}\DefaultIcon" "" "$INSTDIR\texelier.exe,0"
	WriteRegStr HKCU "${CLASSES}\Texelier.${ENDING}\shell\open\command" "" '${OPEN}'
	WriteRegStr HKCU "${CLASSES}\.${ENDING}\OpenWithProgids" "Texelier.${ENDING}" ""
	WriteRegStr HKCU "${APPLICATION}\SupportedTypes" ".${ENDING}" ""
	WriteRegStr HKCU "${OWN}\Capabilities\FileAssociations" ".${ENDING}" "Texelier.${ENDING}"
!macroend

; DeleteRegKey's /ifempty goes by both subkeys and values.
!macro RemoveType ENDING DESCRIPTION
	DeleteRegKey HKCU "${CLASSES}\Texelier.${ENDING}"
	DeleteRegValue HKCU "${CLASSES}\.${ENDING}\OpenWithProgids" "Texelier.${ENDING}"
	DeleteRegKey /ifempty HKCU "${CLASSES}\.${ENDING}\OpenWithProgids"
	DeleteRegKey /ifempty HKCU "${CLASSES}\.${ENDING}"
!macroend

; An installation in another folder would be left on the PATH, with no way to uninstall it.
Function RemoveOtherInstallation
	ReadRegStr $1 HKCU "${UNINSTALL}" InstallLocation
	${If} $1 == ""
	${OrIf} $1 == $INSTDIR
		Return
	${EndIf}
	${If} ${FileExists} "$1\uninstall.exe"
		ExecWait '"$1\uninstall.exe" /S _?=$1' $0
		${If} $0 != 0
			SetErrorLevel 2
			Abort "Close the Texelier in $1, and run Setup again."
		${EndIf}
		Delete "$1\uninstall.exe"
		RMDir $1
	${EndIf}
FunctionEnd

Section
	!insertmacro WaitUntilAllClosed
	Call RemoveOtherInstallation
	SetOutPath $INSTDIR
	File texelier\texelier.exe texelier\texelier.com texelier\texelier-cli.exe texelier\THIRD-PARTY-NOTICES.txt
	WriteUninstaller "$INSTDIR\uninstall.exe"
	CreateShortcut /NoWorkingDir "$SMPROGRAMS\Texelier.lnk" "$INSTDIR\texelier.exe"

	WriteRegStr HKCU "${UNINSTALL}" DisplayName Texelier
	WriteRegStr HKCU "${UNINSTALL}" DisplayVersion "${VERSION}"
	WriteRegStr HKCU "${UNINSTALL}" DisplayIcon "$INSTDIR\texelier.exe,0"
	WriteRegStr HKCU "${UNINSTALL}" InstallLocation $INSTDIR
	WriteRegStr HKCU "${UNINSTALL}" UninstallString '"$INSTDIR\uninstall.exe"'
	WriteRegStr HKCU "${UNINSTALL}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
	WriteRegDWORD HKCU "${UNINSTALL}" EstimatedSize ${KIB}
	WriteRegDWORD HKCU "${UNINSTALL}" NoModify 1
	WriteRegDWORD HKCU "${UNINSTALL}" NoRepair 1

	WriteRegStr HKCU "${APPLICATION}" FriendlyAppName Texelier
	WriteRegStr HKCU "${APPLICATION}\shell\open\command" "" '${OPEN}'
	WriteRegStr HKCU "${OWN}\Capabilities" ApplicationName Texelier
	WriteRegStr HKCU "${OWN}\Capabilities" ApplicationDescription "Create, preview and edit GPU textures"
	WriteRegStr HKCU "Software\RegisteredApplications" Texelier "${OWN}\Capabilities"
	!define EACH_TYPE AddType
	!include types.nsh
	!insertmacro AnnounceTypes

	; 3 says that the folder was there already. An entry of the user's own is not ours to remove.
	!insertmacro ChangePath add
	${If} $0 == 0
		WriteRegDWORD HKCU "${UNINSTALL}" AddedToPath 1
	${ElseIf} $0 != 3
		MessageBox MB_OK|MB_ICONEXCLAMATION "Texelier is installed, but could not be added to your PATH." /SD IDOK
	${EndIf}
SectionEnd

; It names each file, since the folder may hold others. Preferences and unsaved work are elsewhere, and stay.
Section Uninstall
	!insertmacro WaitUntilAllClosed
	ReadRegDWORD $0 HKCU "${UNINSTALL}" AddedToPath
	${If} $0 == 1
		!insertmacro ChangePath remove
	${EndIf}

	!define /redef EACH_TYPE RemoveType
	!include types.nsh
	DeleteRegKey HKCU "${APPLICATION}"
	DeleteRegValue HKCU "Software\RegisteredApplications" Texelier
	DeleteRegKey HKCU "${OWN}\Capabilities"
	DeleteRegKey /ifempty HKCU "${OWN}"
	DeleteRegKey HKCU "${UNINSTALL}"
	!insertmacro AnnounceTypes

	Delete "$SMPROGRAMS\Texelier.lnk"
	Delete "$INSTDIR\texelier.exe"
	Delete "$INSTDIR\texelier.com"
	Delete "$INSTDIR\texelier-cli.exe"
	Delete "$INSTDIR\THIRD-PARTY-NOTICES.txt"
	Delete "$INSTDIR\uninstall.exe"
	RMDir $INSTDIR
SectionEnd
