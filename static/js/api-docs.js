// Swagger UI on the API's schema. Requests go with the browser's login, which needs the CSRF token.
const reference = document.getElementById("api-reference");

SwaggerUIBundle({
  domNode: reference,
  url: reference.dataset.schema,
  deepLinking: true,
  validatorUrl: null,
  defaultModelsExpandDepth: 0,
  requestInterceptor: (request) => {
    request.headers["X-CSRFToken"] = reference.dataset.csrf;
    return request;
  },
});
