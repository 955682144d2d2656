package org.sensorsieve.lib.milo;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import java.io.IOException;
import org.eclipse.milo.opcua.stack.transport.client.tcp.OpcTcpClientTransportConfigBuilder;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Closes a client's channel when its connection is reset. Milo would log a stack trace as an error,
 * though a reset is an everyday event that the owner of the session reports in its own words. The
 * class is here because Netty is not exported.
 */
public final class QuietResets {
  private static final Logger LOG = LoggerFactory.getLogger(QuietResets.class);

  private QuietResets() {}

  /** Sets this up for the channels of a transport. */
  public static void install(OpcTcpClientTransportConfigBuilder transport) {
    transport.setChannelPipelineCustomizer(pipeline -> pipeline.addFirst(new Closer()));
  }

  private static final class Closer extends ChannelInboundHandlerAdapter {
    @Override
    @SuppressWarnings("FutureReturnValueIgnored")
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      if (cause instanceof IOException) {
        LOG.debug("The connection to {} broke", context.channel().remoteAddress(), cause);
        context.close();
      } else {
        context.fireExceptionCaught(cause);
      }
    }
  }
}
