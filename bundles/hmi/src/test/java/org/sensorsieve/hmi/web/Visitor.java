package org.sensorsieve.hmi.web;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.HashMap;
import java.util.Map;

/** A client of the API that keeps its cookie and token as the page does. */
final class Visitor {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  final Map<String, String> headers = new HashMap<>(Map.of("Content-Type", "application/json"));
  private final URI page;

  Visitor(PageServer server) {
    page = server.address();
  }

  HttpResponse<String> get(String path) {
    return send("GET", path, "");
  }

  JsonObject json(String route) {
    return JsonParser.parseString(get("api/v1/" + route).body()).getAsJsonObject();
  }

  /** Single quotes in the body stand for double ones. */
  HttpResponse<String> post(String route, String body) {
    return send("POST", "api/v1/" + route, body.replace('\'', '"'));
  }

  HttpResponse<String> logIn(String user, String password) {
    HttpResponse<String> response =
        post("login", "{'user':'%s','password':'%s'}".formatted(user, password));
    response
        .headers()
        .firstValue("Set-Cookie")
        .ifPresent(
            cookie -> {
              headers.put("Cookie", cookie.substring(0, cookie.indexOf(';')));
              headers.put("X-CSRF-Token", json("session").get("csrfToken").getAsString());
            });
    return response;
  }

  HttpResponse<String> send(String method, String path, String body) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(page.resolve(path))
            .method(method, HttpRequest.BodyPublishers.ofString(body));
    headers.forEach(request::header);
    return CLIENT.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString()).join();
  }
}
