package org.sensorsieve.hmi.web;

import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.servlet.http.Cookie;
import javax.servlet.http.HttpServletRequest;

/** What the routes read of a request. Anything absent is empty text. */
final class Request {
  private static final Pattern LOOPBACK = Pattern.compile("127\\..*|\\[?(::1|(0:){7}1)]?");

  /** An IPv4 or IPv6 address, without the port that some proxies add. */
  private static final Pattern ADDRESS =
      Pattern.compile("([\\d.]{7,15})(?::\\d+)?|\\[?([\\p{XDigit}:.]{2,45})(?:](?::\\d+)?)?");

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
    return http.getContextPath() + http.getServletPath();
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

  /** The visitor's address. Only a proxy on this machine, or a named one, may say what it is. */
  String address(Set<String> proxies) {
    String address = http.getRemoteAddr();
    List<String> hops =
        Collections.list(http.getHeaders("X-Forwarded-For")).stream()
            .flatMap(header -> Arrays.stream(header.split(",", -1)))
            .map(String::strip)
            .toList();
    boolean trusted = LOOPBACK.matcher(address).matches() || proxies.contains(address);
    // Each proxy adds to the end; what comes before the first stranger is the visitor's own claim.
    for (int i = hops.size() - 1; trusted && i >= 0; i--) {
      Matcher hop = ADDRESS.matcher(hops.get(i));
      if (!hop.matches()) {
        break;
      }
      address = hop.group(1) != null ? hop.group(1) : hop.group(2);
      trusted = proxies.contains(address);
    }
    return address;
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
