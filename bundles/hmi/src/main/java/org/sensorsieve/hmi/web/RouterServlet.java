package org.sensorsieve.hmi.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.sensorsieve.hmi.view.Assets;

/** Sends the router's answers, with the security headers, an entity tag and compression. */
@SuppressWarnings("serial")
class RouterServlet extends HttpServlet {
  private static final int SMALLEST_COMPRESSED = 1024;
  private static final Map<String, String> HEADERS =
      Map.of(
          "Content-Security-Policy",
          "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self';"
              + " connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
              + " require-trusted-types-for 'script'",
          "X-Content-Type-Options",
          "nosniff",
          "Referrer-Policy",
          "same-origin",
          "Cross-Origin-Resource-Policy",
          "same-origin",
          "Cache-Control",
          "no-cache",
          "Vary",
          "Accept-Encoding");

  private final Router router;

  RouterServlet(Router router) {
    this.router = router;
  }

  @Override
  protected final void service(HttpServletRequest http, HttpServletResponse out)
      throws IOException {
    Request request = new Request(http);
    Response response = router.answer(request);
    byte[] body = response.body().getBytes(UTF_8);
    HEADERS.forEach(out::setHeader);
    response.headers().forEach(out::setHeader);
    if (http.getContentLengthLong() > 0 && !http.getInputStream().isFinished()) {
      // The server drops a connection with an unread body, and the client must not send on it
      // again.
      out.setHeader("Connection", "close");
    }
    if (response.status() == HttpServletResponse.SC_OK && request.method().equals("GET")) {
      String tag = "W/\"" + Assets.digest(body) + '"';
      out.setHeader("ETag", tag);
      if (request.header("If-None-Match").contains(tag)) {
        out.setStatus(HttpServletResponse.SC_NOT_MODIFIED);
        return;
      }
    }
    if (body.length >= SMALLEST_COMPRESSED && request.header("Accept-Encoding").contains("gzip")) {
      body = gzip(body);
      out.setHeader("Content-Encoding", "gzip");
    }
    out.setStatus(response.status());
    out.setContentType(response.mediaType() + "; charset=utf-8");
    out.setContentLength(body.length);
    out.getOutputStream().write(body);
  }

  private static byte[] gzip(byte[] plain) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(packed)) {
      out.write(plain);
    }
    return packed.toByteArray();
  }
}
