#!/bin/bash
# Runs one rank and, on the node of the batch script, keeps that script informed.
#
#   watch-rank.sh MAILBOX COMMAND...
#
# MAILBOX/NODE exists for that node alone. It gets "pid", a rank that is safe to send SIGUSR1, and
# "stopped", if the run ended with a checkpoint.
mailbox=$1/$(uname -n)
shift

# Launchers signal every process of a rank. Outlive the program, or it would be killed mid-write.
trap : USR1 TERM INT
(
    trap '' USR1 # ignored, not fatal, until the program sets its handler
    if [[ -d $mailbox ]]; then
        ln -sfn "$BASHPID" "$mailbox/pid" 2>/dev/null # a link is never seen half written
    fi
    # mpirun gives this script a pseudo-terminal, but a job's log is no place for a progress bar.
    TERM=dumb exec "$@"
)
status=$?

# To a launcher any status but 0 is a crash, which it reports at length and answers with kills.
((status == 75)) || exit "$status"
if [[ -d $mailbox ]]; then
    touch "$mailbox/stopped"
fi
