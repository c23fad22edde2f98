# Usage: awk -f check-layers.awk c/LAYER/FILE...
# Checks that includes point down the list of layers, and that only c/swi sees SWI-Prolog.

BEGIN {
  layers = "swi solve schedule route improve local tree constraints store base"
  count = split(layers, names)
  for (i = 1; i <= count; i++) depth[names[i]] = i
}

function complain(message) {
  print FILENAME ":" FNR ": " message
  status = 1
}

FNR == 1 {
  parts = split(FILENAME, path, "/")
  layer = path[2]
  if (parts != 3 || !(layer in depth)) complain("not directly in one of the layers: " layers)
}

/^[ \t]*#[ \t]*include/ {
  split($0, pieces, /["<>]/)
  header = pieces[2]
  target = header
  sub(/\/.*/, "", target)
  if (header ~ /(^|\/)SWI-/) {
    if (layer != "swi") complain("only c/swi may include " header)
  } else if (header ~ /(^|\/)\.\.?\//) {
    complain("write " header " as LAYER/FILE")
  } else if ((target in depth) && (layer in depth) && depth[target] < depth[layer]) {
    complain(layer " may not include " header "; includes point down this list: " layers)
  }
}

END { exit status }
