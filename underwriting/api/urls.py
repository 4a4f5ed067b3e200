from django.urls import path

from underwriting.api import actions, conversation, endorsements, lists, offers, quotes

urlpatterns = [
    path("products/<slug:code>/objects/", lists.ListedObjectsView.as_view(), name="listed-objects"),
    path("quotes/", quotes.QuoteListView.as_view(), name="quotes"),
    path("quotes/<int:pk>/", quotes.QuoteDetailView.as_view(), name="quote"),
    path("quotes/<int:pk>/justification.pdf", quotes.JustificationView.as_view(), name="justification"),
    path("quotes/<int:pk>/timeline/", quotes.TimelineView.as_view(), name="timeline"),
    path("quotes/<int:pk>/issue/", actions.IssueView.as_view(), name="issue"),
    path("quotes/<int:pk>/approve/", actions.ApproveView.as_view(), name="approve"),
    path("quotes/<int:pk>/decline/", actions.DeclineView.as_view(), name="decline"),
    path("quotes/<int:pk>/withdraw/", actions.WithdrawView.as_view(), name="withdraw"),
    path("quotes/<int:pk>/offer/", offers.OfferView.as_view(), name="offer"),
    path("quotes/<int:pk>/lose/", offers.LoseView.as_view(), name="lose"),
    path("quotes/<int:pk>/offer.pdf", offers.OfferPdfView.as_view(), name="offer-pdf"),
    path("quotes/<int:pk>/offer.docx", offers.OfferDocxView.as_view(), name="offer-docx"),
    path("quotes/<int:pk>/policy-number/", actions.PolicyNumberView.as_view(), name="policy-number"),
    path("quotes/<int:pk>/comments/", conversation.CommentView.as_view(), name="comments"),
    path("quotes/<int:pk>/attachments/", conversation.AttachmentListView.as_view(), name="attachments"),
    path("quotes/<int:pk>/attachments/<int:file>/", conversation.AttachmentView.as_view(), name="attachment"),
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
    path(
        "quotes/<int:pk>/endorsements/<int:number>/calculation.pdf",
        endorsements.EndorsementCalculationView.as_view(),
        name="endorsement-calculation",
    ),
    path("quotes/<int:pk>/objects/", endorsements.InsuredObjectsView.as_view(), name="objects"),
    path("quotes/<int:pk>/terminate/", endorsements.TerminateView.as_view(), name="terminate"),
    path(
        "quotes/<int:pk>/terminate/preview/", endorsements.TerminationPreviewView.as_view(), name="termination-preview"
    ),
    path("quotes/<int:pk>/void/", endorsements.VoidView.as_view(), name="void"),
]
