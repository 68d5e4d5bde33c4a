#!/bin/sh
# Stands before git on the PATH. FAULT is "7 kills after": at its seventh start it runs git, and then kills bump.
read -r nth how when <<END
$FAULT
END
echo >>"$HOME/starts"
if [ "$(wc -l <"$HOME/starts")" -ne "$nth" ]; then exec "$REAL_GIT" "$@"; fi
if [ "$when" = after ]; then "$REAL_GIT" "$@"; fi
if [ "$how" = kills ]; then kill -9 "$PPID"; fi
exit 128
