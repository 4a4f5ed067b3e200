from django.urls import path

from underwriting.endorsements import api

urlpatterns = [
    path("quotes/<int:pk>/endorsements/", api.Endorsements.as_view(), name="endorsements"),
    path("quotes/<int:pk>/endorsements/preview/", api.EndorsementPreview.as_view(), name="endorsement-preview"),
    path("quotes/<int:pk>/endorsements/<int:number>/", api.OneEndorsement.as_view(), name="endorsement"),
    path("quotes/<int:pk>/endorsements/<int:number>.pdf", api.EndorsementPdf.as_view(), name="endorsement-pdf"),
    path("quotes/<int:pk>/terminate/", api.Terminate.as_view(), name="terminate"),
    path("quotes/<int:pk>/terminate/preview/", api.TerminationPreview.as_view(), name="termination-preview"),
    path("quotes/<int:pk>/void/", api.Void.as_view(), name="void"),
]
