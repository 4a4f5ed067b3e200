from django.urls import path

from underwriting.endorsements.renewing import renewal_of
from underwriting.pages import quotes
from underwriting.quotes.form.views import EditQuote, NewQuote, TrialQuote, choices, list_file

app_name = "quotes"
urlpatterns = [
    path("new/<slug:code>/", NewQuote.as_view(renewal_of=renewal_of), name="new"),
    path("trial/<int:pk>/", TrialQuote.as_view(), name="trial"),
    path("choices/<int:pk>/<slug:code>/", choices, name="choices"),
    path("referrals/", quotes.referrals, name="referrals"),
    path("<int:pk>/", quotes.detail, name="detail"),
    path("<int:pk>/edit/", EditQuote.as_view(), name="edit"),
    path("<int:pk>/list.xlsx", list_file, name="list_file"),
    path("<int:pk>/issue/", quotes.issue, name="issue"),
    path("<int:pk>/decide/", quotes.decide, name="decide"),
    path("<int:pk>/withdraw/", quotes.withdraw, name="withdraw"),
    path("<int:pk>/delete/", quotes.delete, name="delete"),
    path("<int:pk>/justification.pdf", quotes.justification, name="justification"),
]
