#!/bin/bash
# One large graph on all the tasks of a job. Near the time limit it checkpoints, requeues itself and resumes.
#
# usage: sbatch [--partition=P --account=A --ntasks=N --cpus-per-task=C ...] graph.sbatch GRAPH [dhom-mpi option...]
#        sbatch [...] graph.sbatch persist INPUT [option...]    for a barcode
#
#   DHOM_MODULES       modules to load, such as "gcc/12 openmpi"
#   DHOM_LAUNCHER      mpirun (the default) or srun, with any options; srun gets --mpi=pmix unless it has an --mpi
#   DHOM_PROGRAM       the program; by default the one built or installed with this script, or else the one on PATH
#   DHOM_MAX_REQUEUES  how often the job may start again (default 50)
#
# Options on sbatch's command line override these:
#SBATCH --job-name=dhom-mpi
#SBATCH --output=%x-%j.out
#SBATCH --open-mode=append
#SBATCH --requeue
#SBATCH --signal=B:USR1@300

readonly suspended=75

say() { echo "$(date '+%F %T') graph.sbatch: $*" >&2; }

refuse() {
  say "$*"
  exit 2
}

load_modules() {
  local modules setup
  read -ra modules <<<"${DHOM_MODULES-}"
  ((${#modules[@]} > 0)) || return 0
  for setup in /etc/profile.d/*{lmod,modules}.sh; do
    # shellcheck source=/dev/null
    type module &>/dev/null || [[ ! -r $setup ]] || source "$setup"
  done
  module load "${modules[@]}" || refuse "cannot load the modules $DHOM_MODULES"
}

# A job inherits the variables of the shell that submitted it, which may lie in another job.
forget_inherited_variables() {
  local job
  unset "${!SQUEUE_@}"
  [[ -z ${SLURM_CPU_BIND_TYPE-} ]] || unset "${!SLURM_CPU_BIND@}"
  job=$(scontrol --all --oneliner show job "$SLURM_JOB_ID" 2>/dev/null) || return 0
  [[ $job == *" ArrayJobId="* ]] || unset "${!SLURM_ARRAY_@}"
  [[ $job != *" MinMemoryCPU="* ]] || unset SLURM_MEM_PER_NODE
  [[ $job != *" MinMemoryNode="* ]] || unset SLURM_MEM_PER_CPU
  if [[ -n ${SLURM_CPUS_PER_TASK-} && $job =~ \ CPUs/Task=([1-9][0-9]*) ]]; then
    export SLURM_CPUS_PER_TASK=${BASH_REMATCH[1]}
  fi
  if [[ -n ${SLURM_NTASKS-} && $job =~ \ NumTasks=([1-9][0-9]*) ]]; then
    export SLURM_NTASKS=${BASH_REMATCH[1]} SLURM_NPROCS=${BASH_REMATCH[1]}
  fi
}

find_program() {
  # SLURM runs a copy of this script, but remembers the original's path, followed by its arguments.
  local script candidate
  script=$(squeue --all --noheader --jobs="$SLURM_JOB_ID" --format=%o | head -n 1)
  script=${script%%.sbatch*}
  for candidate in "${script%/*}"/{../../build,../../../bin}/dhom-mpi; do
    if [[ -x $candidate ]]; then
      echo "$candidate"
      return
    fi
  done
  echo dhom-mpi
}

choose_launcher() {
  read -ra launcher <<<"${DHOM_LAUNCHER:-mpirun}"
  if [[ ${launcher[0]##*/} == srun ]]; then
    [[ ${launcher[*]} == *--mpi* ]] || launcher+=(--mpi=pmix)
    # Otherwise the other ranks wait for a dead one until the time limit.
    launcher+=(--kill-on-bad-exit=1)
  elif [[ -n ${SLURM_NTASKS-} && ! " ${launcher[*]} " =~ \ --?np?\  ]]; then
    launcher+=(-n "$SLURM_NTASKS")
  fi
  ((${SLURM_CPUS_PER_TASK:-1} > 1)) || return 0
  # A rank's threads need all its CPUs. srun does not pass the number on by itself, and Open MPI binds a rank to one.
  export SRUN_CPUS_PER_TASK=${SRUN_CPUS_PER_TASK:-$SLURM_CPUS_PER_TASK}
  if [[ ${launcher[*]} != *-bind-to* && ${launcher[*]} != *-map-by* ]]; then
    export OMPI_MCA_hwloc_base_binding_policy=${OMPI_MCA_hwloc_base_binding_policy:-none}
    export PRTE_MCA_hwloc_default_binding_policy=${PRTE_MCA_hwloc_default_binding_policy:-none}
  fi
}

# Some launchers are scripts, which the warning would kill, so it goes to the real launcher among their descendants.
# shellcheck disable=SC2317  # the trap calls these two
real_launchers() {
  local process
  case $(readlink "/proc/$1/exe") in
    */bash | */dash | */sh | */[kz]sh* | */*csh | */busybox | */python[0-9]* | */perl*)
      for process in $(pgrep --parent "$1"); do
        if grep --quiet --no-messages --null-data --fixed-strings -- "$program" "/proc/$process/cmdline"; then
          real_launchers "$process"
        fi
      done
      ;;
    *) echo "$1" ;;
  esac
}

# shellcheck disable=SC2317
forward_warning() {
  local targets
  warned=yes
  [[ -n $child ]] || return 0
  mapfile -t targets < <(real_launchers "$child")
  kill -USR1 "${targets[@]:-$child}" 2>/dev/null
}

# The warning reaches only this shell, and a shell takes signals only while its child runs in the background.
run_and_forward_warning() {
  [[ -z $warned ]] || return $suspended
  "$@" &
  child=$!
  while kill -0 "$child" 2>/dev/null; do wait "$child"; done
  wait "$child"
}

requeue() {
  local job=$SLURM_JOB_ID starts=$((${SLURM_RESTART_COUNT:-0} + 1))
  # One task of an array has the id of the whole array.
  [[ -z ${SLURM_ARRAY_TASK_ID-} ]] || job=${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID
  if ((starts <= ${DHOM_MAX_REQUEUES:-50})); then
    say "requeueing job $job"
    scontrol requeue "$job" && return
  fi
  say "not requeued after start number $starts; submit the same command again to resume"
}

warned=
child=
trap forward_warning USR1

[[ -n ${SLURM_JOB_ID-} && $# -gt 0 ]] || refuse "usage: sbatch [OPTION...] graph.sbatch [persist] GRAPH [dhom-mpi option...]"
forget_inherited_variables
# Under --export=NONE, srun would otherwise start the ranks without the modules that are loaded here.
export SLURM_EXPORT_ENV=ALL
load_modules
program=${DHOM_PROGRAM:-$(find_program)}
command -v "$program" >/dev/null || refuse "cannot find $program; set DHOM_PROGRAM to its path"
choose_launcher

say "${launcher[*]} $program $*"
run_and_forward_warning "${launcher[@]}" "$program" "$@"
status=$?
# A launcher that is still starting dies of the warning, and one that kills the slower ranks may report that instead.
if ((status == suspended)) || [[ -n $warned && $status -gt 128 ]]; then
  requeue
  exit $suspended
fi
exit $status
