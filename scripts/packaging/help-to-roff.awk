# Turns the --help of one command into a section of the man page. `command` is empty for the main job.

function roff(text) {
  gsub(/\\/, "\\e", text)
  gsub(/-/, "\\-", text)
  gsub(/,/, ",\\:", text)  # long lists of choices may break
  return "\\&" text
}

function end_verbatim() {
  if (verbatim) print ".fi"
  verbatim = 0
}

part == "" && !/^Usage: / { description = description roff($0) "\n"; next }

part == "" {
  usage = "\\fB" roff(substr($0, 8)) "\\fR"
  if (command == "") printf ".SH SYNOPSIS\n[mpirun \\-n N] %s\n.SH DESCRIPTION\n%s", usage, description
  else printf ".SH \"DHOM\\-MPI %s\"\n%s\n.PP\n%s", toupper(command), usage, description
  part = "prose"
  next
}

/^$/ { end_verbatim(); part = "prose"; new_paragraph = 1; next }

new_paragraph && /^[A-Z][^.]*:$/ {
  print ".SS " roff(substr($0, 1, length($0) - 1))
  part = /^Examples?:/ ? "prose" : "list"
  new_paragraph = 0
  next
}

# An entry's text begins in column 31 or after a gap, or else on the next line.
part == "list" && /^  [^ ]/ {
  if (match(substr($0, 3), /   */)) cut = RSTART + 1
  else cut = substr($0, 30, 3) ~ /^ [A-Z][^A-Z]/ ? 29 : length($0)
  print ".TP\n\\fB" roff(substr($0, 3, cut - 2)) "\\fR"
  $0 = " " substr($0, cut + 1)
}

part == "list" && /^ / { sub(/^ +/, ""); if ($0 != "") print roff($0); next }

{
  if (new_paragraph || part == "list") print ".PP"
  part = "prose"
  new_paragraph = 0
  if (!/^ /) end_verbatim()
  else if (!verbatim++) print ".nf"
  print roff($0)
}

END { end_verbatim() }
