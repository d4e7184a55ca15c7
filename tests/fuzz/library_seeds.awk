# Writes a short model into `folder` for each expression of the library's tests, with the operands that it uses.
# The first file is tests/library/operands.gssm, and the rest are the tables beside it.
BEGIN { FS = " ; " }

NR == FNR {
  if (split($0, sides, " = ") == 2) declaration[words[split(sides[1], words, " ")]] = sides[1] ";"
  next
}

NF == 3 && !/^#/ {
  expression = FILENAME ~ /draws/ ? $1 : $2
  data = parameters = ""
  for (name in declaration) {
    if ((" " expression " ") !~ ("[^a-zA-Z0-9_]" name "[^a-zA-Z0-9_]")) continue
    if (declaration[name] ~ / int /) data = data declaration[name] "\n"
    else parameters = parameters declaration[name] "\n"
  }
  use = $1 == "real" ? "model {\n  target += " expression : "generated quantities {\n  print(" expression ")"
  file = folder "/library_" NR ".gssm"
  printf "data {\n%s}\nparameters {\n%s}\n%s;\n}\n", data, parameters, use > file
  close(file)
}
