package org.sensorsieve.hmi.web;

import java.io.IOException;
import java.util.Arrays;
import java.util.Objects;
import javax.servlet.http.Cookie;
import javax.servlet.http.HttpServletRequest;

/** What the routes read of a request. Anything absent is empty text. */
final class Request {
  private final HttpServletRequest http;

  Request(HttpServletRequest http) {
    this.http = http;
  }

  /** HEAD counts as GET; the container drops the body. */
  String method() {
    return http.getMethod().equals("HEAD") ? "GET" : http.getMethod();
  }

  /** The path below {@link #root()}. */
  String path() {
    return Objects.toString(http.getPathInfo(), "");
  }

  String root() {
    return http.getContextPath() + OperatorServlet.PATH;
  }

  String header(String name) {
    return Objects.toString(http.getHeader(name), "");
  }

  String query(String name) {
    try {
      return Objects.toString(http.getParameter(name), "");
    } catch (RuntimeException e) {
      // Each container has an exception of its own for this.
      throw new Refusal(400, "The query is not percent-encoded UTF-8.");
    }
  }

  String cookie(String name) {
    Cookie[] cookies = http.getCookies();
    return Arrays.stream(cookies == null ? new Cookie[0] : cookies)
        .filter(cookie -> cookie.getName().equals(name))
        .map(Cookie::getValue)
        .findFirst()
        .orElse("");
  }

  String address() {
    return http.getRemoteAddr();
  }

  boolean secure() {
    return http.isSecure() || header("X-Forwarded-Proto").equalsIgnoreCase("https");
  }

  Body body() {
    try {
      return Body.read(http.getInputStream(), http.getContentLengthLong());
    } catch (IOException e) {
      throw new Refusal(400, "The body of the request broke off.");
    }
  }
}
