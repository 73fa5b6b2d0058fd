package org.evo4j.testkit;

import io.grpc.netty.shaded.io.netty.channel.Channel;
import io.grpc.netty.shaded.io.netty.channel.ChannelDuplexHandler;
import io.grpc.netty.shaded.io.netty.channel.ChannelHandlerContext;
import io.grpc.netty.shaded.io.netty.channel.ChannelInboundHandlerAdapter;
import io.grpc.netty.shaded.io.netty.channel.ChannelPromise;
import io.grpc.netty.shaded.io.netty.channel.ServerChannel;
import io.grpc.netty.shaded.io.netty.channel.socket.nio.NioServerSocketChannel;
import io.grpc.netty.shaded.io.netty.util.ReferenceCountUtil;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The connections to one node's gRPC port, and the faults that they can have. Thread-safe. */
final class NodePort {
    private final Set<Wire> wires = ConcurrentHashMap.newKeySet();
    private volatile boolean listening;
    private volatile boolean cutting;

    ServerChannel newServerChannel() {
        listening = true;
        ServerChannel server = new NioServerSocketChannel();
        server.pipeline().addLast(new ChannelInboundHandlerAdapter() {
            @Override
            public void channelRead(ChannelHandlerContext context, Object accepted) {
                ((Channel) accepted).pipeline().addFirst(new Wire((Channel) accepted));
                context.fireChannelRead(accepted);
            }
        });
        return server;
    }

    void silence() {
        requireListening();
        wires.forEach(wire -> wire.silent = true);
    }

    void cut() {
        requireListening();
        cutting = true;
        wires.forEach(Wire::cut);
    }

    void acceptAgain() {
        cutting = false;
    }

    private void requireListening() {
        if (!listening) {
            throw new IllegalStateException("a network in process has no connections; start it with port(0)");
        }
    }

    /** Stands between a socket and all that uses it. */
    private final class Wire extends ChannelDuplexHandler {
        private final Channel channel;
        private volatile boolean silent;

        Wire(Channel channel) {
            this.channel = channel;
        }

        /** Closing from here skips gRPC's farewell. */
        void cut() {
            ChannelHandlerContext context = channel.pipeline().context(this);
            if (context != null) {
                var unused = context.close();
            }
        }

        @Override
        public void channelActive(ChannelHandlerContext context) {
            wires.add(this);
            context.fireChannelActive();
            if (cutting) {
                cut();
            }
        }

        @Override
        public void channelInactive(ChannelHandlerContext context) {
            wires.remove(this);
            context.fireChannelInactive();
        }

        @Override
        public void channelRead(ChannelHandlerContext context, Object bytes) {
            if (silent) {
                ReferenceCountUtil.release(bytes);
            } else {
                context.fireChannelRead(bytes);
            }
        }

        @Override
        public void write(ChannelHandlerContext context, Object bytes, ChannelPromise written) {
            if (silent || cutting) {
                ReferenceCountUtil.release(bytes);
                written.trySuccess();
            } else {
                var unused = context.write(bytes, written);
            }
        }
    }
}
