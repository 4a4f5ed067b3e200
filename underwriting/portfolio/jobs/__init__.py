"""Long work in the background, whatever its kind.

    upload ─► read: cut into chunks ─► (the owner looks, and runs it) ─► process each chunk ─► finish ─► result

Each arrow is a step, run as a task of django-tasks by any worker. A step may be run twice; it is recorded once.

Uploads and results live in the database, in compressed pieces of 1 MB. A web process only stores an upload, and never
parses it. One worker reads the file and cuts it into chunks, all workers share the chunks, and one writes the result.

To add a kind of job, subclass `kinds.JobKind`, list it in that module, and call `lifecycle.start_job`.
"""
