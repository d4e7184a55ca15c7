function __gssc_complete
    set -l words (commandline -opc)
    set -l last (commandline -ct)
    set -l found ($words[1] --complete $words[2..-1] "$last" 2>/dev/null)
    set -q found[1]; and printf '%s\n' $found
end
complete -c gssc -f -n '__gssc_complete >/dev/null' -a '(__gssc_complete)'
