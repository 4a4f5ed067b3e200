"""A worker inside the test's own process and transaction."""

from django_tasks_db.models import DBTaskResult

from underwriting.portfolio.jobs.worker import Worker


def work(tasks=None):
    """Run the queued steps until none is left, or only so many."""
    worker, done = Worker(), 0
    while done != tasks and (task := DBTaskResult.objects.ready().first()):
        task.claim(worker.worker_id)
        worker.run_task(task)
        done += 1
    return done
