import sys

from gcpredict.api import page


def test_the_page_allows_only_its_own_scripts(api):
    response = api.get("/")
    assert response.headers["content-type"].startswith("text/html")
    policy = response.headers["content-security-policy"]
    assert "default-src 'none'; script-src 'self';" in policy
    assert "unsafe" not in policy
    assert "/" not in api.get("/openapi.json").json()["paths"]


def test_scripts_are_checked_for_a_new_release_at_each_visit(api):
    for path in "/static/main.js", "/static/plotly.min.js":
        first = api.get(path)
        assert first.headers["content-type"] == "text/javascript; charset=utf-8"
        assert first.headers["cache-control"] == "no-cache"
        assert api.get(path, headers={"If-None-Match": first.headers["etag"]}).status_code == 304


def test_plotly_is_served_without_importing_it(api, monkeypatch):
    monkeypatch.delitem(sys.modules, "plotly", raising=False)
    assert "plotly.js v" in api.get("/static/plotly.min.js").text[:100]
    assert "plotly" not in sys.modules


def test_what_is_missing_gets_the_usual_error(api, monkeypatch):
    monkeypatch.setattr(page, "find_spec", lambda name: None)
    for path in "/static/plotly.min.js", "/static/nothing.js", "/static/%2E%2E/page.py":
        assert api.get(path).json()["error"]["code"] == "not_found"


def test_only_the_editor_s_frame_may_evaluate_scripts(api):
    def policy(path):
        return api.get(f"/static/{path}").headers["content-security-policy"]

    assert "'unsafe-eval'" in policy("editor/frame.html")
    assert "default-src 'none'" in policy("editor/frame.html")
    assert "unsafe" not in policy("index.html")
    for path in "editor/jsme/%2E%2E/__init__.py", "editor/jsme", "plotly.min.js/x":
        assert api.get(f"/static/{path}").status_code == 404


def test_about_lists_the_models_that_predict_takes(api):
    models = api.get("/v1/about").json()["models"]
    state = {"smiles": "[Cs]", "temperature_K": 600}
    answers = [api.post("/v1/predict", json=state | {"model": model}).json() for model in models]
    assert [answer["basis"] for answer in answers] == models
    assert {"song-mason", "psp"} < set(models)


def test_a_refused_refit_names_its_field(api, token):
    for field, value in ("name", "general"), ("prior", "nothing"), ("smiles", "C1CC"):
        response = api.post("/v1/refits", json={"name": "lab", field: value}, headers=token)
        assert response.json()["error"]["field"] == field


def test_an_upload_s_impossible_state_names_its_field(api):
    for field in "temperature_K", "pressure_MPa":
        response = api.post("/v1/inspect", files={"file": "CCO"}, data={field: -5})
        assert response.json()["error"]["field"] == field
