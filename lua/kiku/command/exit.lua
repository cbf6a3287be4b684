-- The exit codes of the `kiku` command.
return { done = 0, failed = 1, usage = 2, io = 3 }
