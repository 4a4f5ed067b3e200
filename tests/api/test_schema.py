import json
from io import StringIO

import pytest
import schemathesis
import yaml
from django.core.handlers.wsgi import WSGIHandler
from django.core.management import call_command
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from openapi_spec_validator import validate
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import (
    content_type_conformance,
    response_schema_conformance,
    status_code_conformance,
)

from tests.api.conftest import API, ENTRY, REQUEST, draft
from tests.conftest import api_for, client_for
from underwriting.accounts.tokens import create_token

EXAMPLES = 6  # for each operation, of valid requests and of invalid ones
CONFORMS = [not_a_server_error, status_code_conformance, content_type_conformance, response_schema_conformance]


def test_the_schema_is_valid_and_made_without_a_warning(db):
    output = StringIO()
    call_command("spectacular", "--fail-on-warn", "--format", "openapi-json", stdout=output)
    validate(json.loads(output.getvalue()))


def test_the_schema_is_served_as_json_or_yaml(underwriter):
    api = api_for(underwriter)
    schema = api.get(f"{API}schema/").json()
    assert f"{API}quotes/{{id}}/issue/" in schema["paths"]
    assert schema["components"]["securitySchemes"]["token"]["name"] == "Authorization"
    assert yaml.safe_load(api.get(f"{API}schema/?format=yaml").content) == schema


def test_the_reference_is_a_page_behind_the_login_with_no_inline_script(client, underwriter):
    assert client.get(f"{API}docs/").status_code == 401
    assert api_for(underwriter).get(f"{API}docs/").status_code == 200
    assert client.get(f"{API}docs/", headers={"accept": "text/html"}).url.startswith("/accounts/login/")
    page = client_for(underwriter).get(f"{API}docs/").text
    assert page.count("<script") == page.count('<script defer src="/static/')


@pytest.fixture
def described(transactional_db, api, quick_printing):
    """The schema, on the application in this process."""
    schema = schemathesis.openapi.from_dict(api.get(f"{API}schema/").json())
    schema.app = WSGIHandler()
    return schema


def test_real_answers_fit_the_schema(described, api, underwriter):
    headers = {"Authorization": f"Token {create_token(underwriter)}"}
    quote = {"id": api.get(draft(api)).json()["id"]}
    calls = [
        ("GET", "products/", {}),
        *(
            ("GET", "products/{code}/", {"path_parameters": {"code": row["code"]}})
            for row in api.get(f"{API}products/").json()["results"]
        ),
        ("POST", "calculations/", {"body": REQUEST}),
        ("POST", "quotes/", {"body": ENTRY}),
        ("POST", "quotes/{id}/issue/", {"path_parameters": quote}),
        ("POST", "quotes/{id}/renew/", {"path_parameters": quote}),
        ("GET", "quotes/{id}/timeline/", {"path_parameters": quote}),
        ("GET", "quotes/", {}),
    ]
    for method, path, parts in calls:
        case = described[API + path][method].Case(**parts)
        assert case.call_and_validate(headers=headers, checks=CONFORMS).status_code in (200, 201)


def test_generated_requests_meet_no_server_error(described, api, senior):
    """Half of them address a real quote and start from a real request, so that they get past the first check."""
    headers = {"Authorization": f"Token {create_token(senior)}"}
    issued = api.post(f"{draft(api)}issue/").json()["id"]
    operations = [found.ok() for found in described.get_all_operations()]
    assert len(operations) > 20
    for operation in operations:
        quotes = [issued, api.get(draft(api)).json()["id"]]
        for mode in GenerationMode:

            @settings(max_examples=EXAMPLES, phases=[Phase.generate], suppress_health_check=list(HealthCheck))
            @given(case=operation.as_strategy(generation_mode=mode), aim=st.sampled_from([*quotes, None]))
            def attempt(case, aim):
                if aim and "id" in (case.path_parameters or {}):
                    case.path_parameters["id"] = aim
                if aim and isinstance(case.body, dict) and "lines" in case.body:
                    case.body["product"] = REQUEST["product"]
                case.call_and_validate(headers=headers, checks=[not_a_server_error])

            attempt()
