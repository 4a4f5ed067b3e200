"""Long work in the background, whatever its kind.

    upload ─► read: cut into chunks ─► (the owner looks, and runs it) ─► process each chunk ─► finish ─► result

Each arrow is a step, run as a task of django-tasks by any worker. A step may be run twice; it is recorded once.
"""
