"""Reading a user's survey and epidemic files. Nothing here writes to disk, logs, or keeps what it reads."""
