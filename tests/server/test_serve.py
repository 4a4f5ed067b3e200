import os
import signal
import socket
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from benchmarks.rig.servers import living_processes, running, wait_for
from tariffs.models import Insurer
from tarifnik.management.commands import serve
from tarifnik.serving import listening
from tests.server.installations import environment, fetch, manage, on_the_test_database
from underwriting.accounts.models import Role, User
from underwriting.quotes.models import AuthorityLimit, Quote


def worker_of(server):
    return next((pid for pid, line in server.children().items() if "serving.worker" in line), None)


def test_the_server_restarts_its_worker_and_leaves_nothing_when_killed(transactional_db, tmp_path):
    with running("serve", "--port", 0, "--processes", 2, env=on_the_test_database(tmp_path)) as server:
        assert "Вход" in fetch(server.port, "/accounts/login/").content.decode()
        assert fetch(server.port, "/static/css/site.css").headers.get_content_type() == "text/css"
        first = wait_for(lambda: worker_of(server))
        os.kill(first, signal.SIGKILL)
        wait_for(lambda: worker_of(server) not in (None, first))
        children = server.children().keys()
        assert len(children) == 3
        server.process.kill()
        wait_for(lambda: not children & living_processes().keys(), 30)


def test_behind_the_proxy_it_insists_on_https_and_stops_in_good_order(transactional_db, tmp_path):
    env = on_the_test_database(tmp_path, TARIFNIK_TLS_PROXY="1", TARIFNIK_HOSTS="one.invalid, two.invalid")
    with running("serve", "--port", 0, "--processes", 1, env=env) as server:
        assert fetch(server.port, "/", host="two.invalid").headers["Location"] == "https://two.invalid/"
        page = fetch(server.port, "/accounts/login/", host="two.invalid", x_forwarded_proto="https")
        assert "Secure" in page.headers["Set-Cookie"]
        assert "max-age=31536000" in page.headers["Strict-Transport-Security"]
        assert fetch(server.port, "/healthz").status == 200
        wait_for(lambda: worker_of(server))
        children = server.children().keys()
    assert server.process.returncode == 0
    assert not children & living_processes().keys()


@pytest.mark.parametrize("command", [["serve", "--port", "0"], ["create_user", "name", "--role", "admin"]])
def test_before_migrate_a_command_says_to_run_it(tmp_path, command):
    done = manage(environment(tmp_path), *command)
    assert done.returncode == 1
    assert done.stderr.endswith("manage.py migrate\n")
    assert "Traceback" not in done.stderr


def test_a_taken_port_is_named_before_anything_is_set_up(db, monkeypatch):
    monkeypatch.setattr(listening, "_PORT_WAIT_SECONDS", 0)
    with socket.create_server(("127.0.0.1", 0)) as other:
        port = other.getsockname()[1]
        with pytest.raises(CommandError, match=f"Port {port} is taken"):
            call_command("run", port=port)
    assert not User.objects.exists()


@pytest.mark.parametrize(("options", "cause"), [({"port": 70000}, "no port 70000"), ({"processes": 0}, "1 or more")])
def test_a_faulty_option_is_refused(options, cause):
    with pytest.raises(CommandError, match=cause):
        call_command("serve", **options)


@pytest.mark.parametrize(
    ("host", "listed", "advised"),
    [("0.0.0.0", [], True), ("::", [], True), ("0.0.0.0", ["a"], False), ("127.0.0.1", [], False)],
)
def test_a_server_for_other_computers_tells_how_to_name_itself(settings, host, listed, advised):
    settings.PUBLIC_HOSTS = listed
    assert ("TARIFNIK_HOSTS=" in listening.hosts_advice(host)) == advised


@pytest.fixture
def run(db, monkeypatch, settings):
    """Everything that `run` does short of serving and printing."""
    monkeypatch.setattr(serve, "serve", lambda *arguments, **options: None)
    monkeypatch.setattr("underwriting.quotes.issuing.keep_justification", lambda quote: None)
    monkeypatch.setattr("tarifnik.management.commands.run.call_command", _unless_migrate)
    settings.ALLOWED_HOSTS = [*settings.ALLOWED_HOSTS]

    def run():
        output = StringIO()
        call_command("run", port=0, stdout=output)
        return output.getvalue()

    return run


def _unless_migrate(name, **options):
    if name != "migrate":
        call_command(name, **options)


def test_a_first_run_makes_users_and_something_for_each_to_see(run):
    passwords = dict(line.split() for line in run().splitlines() if line.startswith("  "))
    assert list(passwords) == Role.values
    assert all(User.objects.get(username=role, role=role).check_password(passwords[role]) for role in passwords)
    assert sorted(Quote.objects.values_list("status", flat=True)) == [*["draft"] * 2, *["issued"] * 3, "referred"]
    assert len(set(Quote.objects.values_list("version__product", flat=True))) == 5
    assert "Example" in Insurer.current().name_en
    assert {limit.user.username for limit in AuthorityLimit.objects.all()} == {"underwriter"}


def test_a_later_run_overwrites_nothing_and_says_how_to_reset_a_password(run):
    run()
    Quote.objects.filter(number=None).delete()
    Insurer.objects.update(name_ru="Своё")
    passwords = set(User.objects.values_list("password"))
    assert "changepassword NAME" in run()
    assert set(User.objects.values_list("password")) == passwords
    assert (Quote.objects.count(), Insurer.objects.get().name_ru) == (3, "Своё")
