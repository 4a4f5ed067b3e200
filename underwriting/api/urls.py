from django.urls import path

from underwriting.api import quotes, steps

urlpatterns = [
    path("quotes/", quotes.Quotes.as_view(), name="quotes"),
    path("quotes/<int:pk>/", quotes.OneQuote.as_view(), name="quote"),
    path("quotes/<int:pk>/justification.pdf", quotes.Justification.as_view(), name="justification"),
    path("quotes/<int:pk>/timeline/", quotes.Timeline.as_view(), name="timeline"),
    path("quotes/<int:pk>/issue/", steps.Issue.as_view(), name="issue"),
    path("quotes/<int:pk>/approve/", steps.Approve.as_view(), name="approve"),
    path("quotes/<int:pk>/decline/", steps.Decline.as_view(), name="decline"),
    path("quotes/<int:pk>/withdraw/", steps.Withdraw.as_view(), name="withdraw"),
    path("quotes/<int:pk>/copy/", steps.Copy.as_view(), name="copy"),
    path("quotes/<int:pk>/renew/", steps.Renew.as_view(), name="renew"),
]
