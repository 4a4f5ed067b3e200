from django.urls import path

from underwriting.api import actions, endorsements, quotes

urlpatterns = [
    path("quotes/", quotes.QuoteListView.as_view(), name="quotes"),
    path("quotes/<int:pk>/", quotes.QuoteDetailView.as_view(), name="quote"),
    path("quotes/<int:pk>/justification.pdf", quotes.JustificationView.as_view(), name="justification"),
    path("quotes/<int:pk>/timeline/", quotes.TimelineView.as_view(), name="timeline"),
    path("quotes/<int:pk>/issue/", actions.IssueView.as_view(), name="issue"),
    path("quotes/<int:pk>/approve/", actions.ApproveView.as_view(), name="approve"),
    path("quotes/<int:pk>/decline/", actions.DeclineView.as_view(), name="decline"),
    path("quotes/<int:pk>/withdraw/", actions.WithdrawView.as_view(), name="withdraw"),
    path("quotes/<int:pk>/copy/", actions.CopyView.as_view(), name="copy"),
    path("quotes/<int:pk>/renew/", actions.RenewView.as_view(), name="renew"),
    path("quotes/<int:pk>/endorsements/", endorsements.EndorsementListView.as_view(), name="endorsements"),
    path(
        "quotes/<int:pk>/endorsements/preview/",
        endorsements.EndorsementPreviewView.as_view(),
        name="endorsement-preview",
    ),
    path(
        "quotes/<int:pk>/endorsements/<int:number>/", endorsements.EndorsementDetailView.as_view(), name="endorsement"
    ),
    path(
        "quotes/<int:pk>/endorsements/<int:number>.pdf",
        endorsements.EndorsementPdfView.as_view(),
        name="endorsement-pdf",
    ),
    path("quotes/<int:pk>/terminate/", endorsements.TerminateView.as_view(), name="terminate"),
    path(
        "quotes/<int:pk>/terminate/preview/", endorsements.TerminationPreviewView.as_view(), name="termination-preview"
    ),
    path("quotes/<int:pk>/void/", endorsements.VoidView.as_view(), name="void"),
]
