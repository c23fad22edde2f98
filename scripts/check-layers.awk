# Usage: awk -f check-layers.awk c/LAYER/FILE...
# Checks that includes point down the list of layers, and that only c/swi sees SWI-Prolog.

BEGIN {
  layers = "swi solve search/schedule search/route search/improve search/local search/encode " \
    "search/relax search/learn search/tree model constraints store base"
  count = split(layers, names)
  for (i = 1; i <= count; i++) depth[names[i]] = i
}

function complain(message) {
  print FILENAME ":" FNR ": " message
  status = 1
}

# Each search is a layer of its own, while the families of constraints are one.
function layer_of(file,    path) {
  split(file, path, "/")
  return path[1] == "search" ? path[1] "/" path[2] : path[1]
}

FNR == 1 {
  layer = layer_of(substr(FILENAME, 3))
  if (!(layer in depth)) complain("not in one of the layers: " layers)
}

/^[ \t]*#[ \t]*include/ {
  split($0, pieces, /["<>]/)
  header = pieces[2]
  target = layer_of(header)
  if (header ~ /(^|\/)SWI-/) {
    if (layer != "swi") complain("only c/swi may include " header)
  } else if (header ~ /(^|\/)\.\.?\//) {
    complain("write " header " as LAYER/FILE")
  } else if ((target in depth) && (layer in depth) && depth[target] < depth[layer]) {
    complain(layer " may not include " header "; includes point down this list: " layers)
  }
}

END { exit status }
