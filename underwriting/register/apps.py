from django.apps import AppConfig
from django.db.models.signals import post_save


class RegisterConfig(AppConfig):
    name = "underwriting.register"

    def ready(self) -> None:
        from underwriting.register.search import index_policy_number, index_quote

        post_save.connect(index_quote, sender="quotes.Quote")
        post_save.connect(index_policy_number, sender="quotes.PolicyNumber")
