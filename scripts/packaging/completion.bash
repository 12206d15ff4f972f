# shellcheck shell=bash
# Bash completion for dhom-mpi. It reads commands, options and choices from --help, so it is never out of date.

_dhom_mpi() {
  local program=${1/#\~\//$HOME/} word=$2 previous=$3 help commands entry candidates=
  help=$("$program" --help 2>/dev/null) || return
  commands=$(sed -n '/^Other commands/,/^$/s/^  \([a-z][a-z-]*\) .*/\1/p' <<<"$help")
  if ((COMP_CWORD > 1)) && grep -qxF -- "${COMP_WORDS[1]}" <<<"$commands"; then
    help=$("$program" "${COMP_WORDS[1]}" --help 2>/dev/null)
  fi
  # Bash splits --option=value at the sign.
  [[ $previous != = ]] || previous=${COMP_WORDS[COMP_CWORD - 2]}
  [[ $word != = ]] || word=

  [[ ! $previous =~ ^-[a-z-]+$ ]] || entry=$(grep -E -- "^  ([^ ]*,)?${previous}[, ]" <<<"$help")
  if [[ ${entry-} =~ :\{([^}]*)\} ]]; then
    candidates=${BASH_REMATCH[1]//,/ }
  elif [[ $word == -* ]]; then
    candidates=$(grep -oE '^  -[^ ]*' <<<"$help" | grep -oE -- '--[a-z0-9-]+')
  elif ((COMP_CWORD == 1)); then
    candidates=$commands
  elif [[ ${COMP_WORDS[1]} == generate && $previous != -* ]]; then
    candidates=$(sed -n '/^Graphs/,/^$/{s/^  \([a-z]\)/| \1/p}' <<<"$help" | grep -oE '\| [a-z-]+' | cut -c 3-)
  fi
  mapfile -t COMPREPLY < <(compgen -W "$candidates" -- "$word")
  # The first word may be a graph file as well as a command. Elsewhere files come when nothing else matches.
  if ((COMP_CWORD == 1)) && [[ $word != -* ]] && ((${#COMPREPLY[@]} > 0)); then
    compopt -o filenames 2>/dev/null
    mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -f -- "$word")
  fi
}

complete -o default -F _dhom_mpi dhom-mpi
