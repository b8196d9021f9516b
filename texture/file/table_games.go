package file

// gameTypes are the containers of single engines.
var gameTypes = []fileType{}
