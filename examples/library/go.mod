module imagesummary

go 1.26.0

require zpost v0.0.0

// The path of your clone.
replace zpost => ../..
