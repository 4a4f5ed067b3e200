from django.urls import path

from underwriting.endorsements.renewing import renewal_of
from underwriting.pages import conversation, home, offers, quotes
from underwriting.quotes.form.views import EditQuote, NewQuote, TrialQuote, choices, list_file

app_name = "quotes"
urlpatterns = [
    path("new/<slug:code>/", NewQuote.as_view(renewal_of=renewal_of), name="new"),
    path("trial/<int:pk>/", TrialQuote.as_view(), name="trial"),
    path("choices/<int:pk>/<slug:code>/", choices, name="choices"),
    path("offer/", offers.offer_variants, name="offer_variants"),
    path("unfinished/<int:pk>/discard/", home.discard, name="discard"),
    path("referrals/", quotes.referrals, name="referrals"),
    path("<int:pk>/", quotes.detail, name="detail"),
    path("<int:pk>/edit/", EditQuote.as_view(), name="edit"),
    path("<int:pk>/list.xlsx", list_file, name="list_file"),
    path("<int:pk>/issue/", quotes.issue, name="issue"),
    path("<int:pk>/offer/", offers.offer, name="offer"),
    path("<int:pk>/lose/", offers.lose, name="lose"),
    path("<int:pk>/offer.pdf", offers.document, {"extension": "pdf"}, name="offer_pdf"),
    path("<int:pk>/offer.docx", offers.document, {"extension": "docx"}, name="offer_docx"),
    path("<int:pk>/policy-number/", quotes.policy_number, name="policy_number"),
    path("<int:pk>/comment/", conversation.comment, name="comment"),
    path("<int:pk>/files/<int:file>/", conversation.attachment, name="attachment"),
    path("<int:pk>/files/<int:file>/remove/", conversation.detach, name="detach"),
    path("<int:pk>/decide/", quotes.decide, name="decide"),
    path("<int:pk>/withdraw/", quotes.withdraw, name="withdraw"),
    path("<int:pk>/delete/", quotes.delete, name="delete"),
    path("<int:pk>/justification.pdf", quotes.justification, name="justification"),
]
