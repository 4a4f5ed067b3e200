"""The route that reads a list of people or objects from a file."""

from functools import partial
from typing import Any

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from office.api.errors import error_responses
from office.api.parsers import raw_body
from office.faults import Code, Fault, Refused
from office.i18n import localize, typing_conventions
from office.parsing.errors import Unreadable
from office.parsing.money import read_money_in
from tariffs.api.calculations import InsuredObjectSerializer
from tariffs.api.views import START_PARAMETER, requested_version
from tariffs.rating.parsing import FieldReader, RequestReader, field_readers
from tariffs.rating.tariff import Tariff
from tariffs.versions.compiling import tariff_of
from underwriting.quotes.form.list_columns import list_columns
from underwriting.quotes.form.list_upload import MAX_LIST_SIZE, FaultyList, add_list, notes_on, open_list
from underwriting.quotes.form.raw_data import RawFormData, typed_sum
from underwriting.quotes.form.translation import Translation


class ListedObjectsSerializer(serializers.Serializer[Any]):
    objects = InsuredObjectSerializer(many=True, help_text="Ready for the `objects` of a request.")
    notes = serializers.ListField(child=serializers.CharField(), help_text="What was skipped, converted or repeated.")


class ListedObjectsView(APIView):
    @extend_schema(
        summary="Read a list of objects from a file",
        request={"application/octet-stream": OpenApiTypes.BINARY},
        parameters=[
            OpenApiParameter("risk", str, many=True, description="For a row that names no risk."),
            OpenApiParameter("sum_insured", str, description="For a row that has no sum."),
            OpenApiParameter("currency", str, description="Of the sums. The product's first by default."),
            START_PARAMETER,
        ],
        responses={200: ListedObjectsSerializer, **error_responses(400, 404)},
    )
    def post(self, request: Request, code: str) -> Response:
        """The body is the file itself, in any format that is read. Nothing is stored."""
        tariff = tariff_of(requested_version(request, code))
        raw = _form_with_defaults(request, tariff)
        try:
            table = open_list(raw_body(request, MAX_LIST_SIZE + 1), list_columns(tariff))
            listed = add_list(tariff, False, table, raw, ())
        except Unreadable as error:
            raise Refused([Fault("", error.code, error.message)]) from None
        except FaultyList as faulty:
            raise Refused(Fault("", Code.INVALID, message) for message in faulty.messages) from None
        reader = RequestReader(tariff, typing_conventions())
        items = Translation(raw, tariff).as_data()["objects"]
        objects = [reader.insured_object(f"objects.{at}", item) for at, item in enumerate(items)]
        reader.raise_faults()
        notes = [*notes_on(table), *(row.repeat for row in listed if row.repeat)]
        return Response({"objects": [each.as_data(False) for each in objects], "notes": list(map(localize, notes))})


def _form_with_defaults(request: Request, tariff: Tariff) -> RawFormData:
    """Return an empty form with the query's currency, and its risks and sum for the rows that have none."""
    query, readers, reader = request.query_params, field_readers(tariff), FieldReader(tariff)
    risks = [reader.read("risk", risk, readers["risk"]) for risk in query.getlist("risk")]
    currency = reader.read("currency", query.get("currency"), readers["currency"]) or tariff.currencies[0]
    amount = reader.read("sum_insured", query.get("sum_insured"), partial(read_money_in, currency))
    reader.raise_faults()
    fields = {"currency": currency, "people_sum": "" if amount is None else typed_sum(amount)}
    return RawFormData(fields, upload_risks=[risk for risk in risks if risk])
