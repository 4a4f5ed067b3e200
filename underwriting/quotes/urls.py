from django.urls import path

from underwriting.quotes import views
from underwriting.quotes.form.views import EditQuote, NewQuote, TrialQuote

app_name = "quotes"
urlpatterns = [
    path("new/<slug:code>/", NewQuote.as_view(), name="new"),
    path("trial/<int:pk>/", TrialQuote.as_view(), name="trial"),
    path("referrals/", views.referrals, name="referrals"),
    path("<int:pk>/", views.detail, name="detail"),
    path("<int:pk>/edit/", EditQuote.as_view(), name="edit"),
    path("<int:pk>/issue/", views.issue, name="issue"),
    path("<int:pk>/decide/", views.decide, name="decide"),
    path("<int:pk>/withdraw/", views.withdraw, name="withdraw"),
    path("<int:pk>/delete/", views.delete, name="delete"),
    path("<int:pk>/justification.pdf", views.justification, name="justification"),
]
