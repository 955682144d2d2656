package org.sensorsieve.hmi.web;

import org.osgi.service.component.annotations.Component;
import org.osgi.service.http.context.ServletContextHelper;

/**
 * A servlet context of the page's own. In the default one, a servlet that the host has put at "/"
 * through the Http Service would get every request. It is loaded only if the host has a Whiteboard.
 */
@Component(
    service = ServletContextHelper.class,
    property = {
      "osgi.http.whiteboard.context.name=sensorsieve",
      "osgi.http.whiteboard.context.path=" + OperatorServlet.PATH
    })
public final class PageContext extends ServletContextHelper {}
