package org.evo4j.client.node;

import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.shaded.io.netty.channel.EventLoopGroup;
import io.grpc.netty.shaded.io.netty.channel.socket.nio.NioSocketChannel;
import io.grpc.netty.shaded.io.netty.util.concurrent.DefaultThreadFactory;
import java.util.concurrent.TimeUnit;

/**
 * The threads that serve channels. They are gRPC's shared ones, which outlive the last channel by a second, and while they
 * wait in the kernel the JVM delays its exit by 300 ms. So a short-lived command takes one that it can stop.
 */
public final class IoThreads {
    /** A system property, which the command sets to true before it makes a client. */
    public static final String OWN = "evo4j.ownIoThread";

    /** What the name of that thread starts with. */
    public static final String NAME = "evo4j-io";

    private IoThreads() {}

    /** Made with the first channel, so that a command without one loads no Netty. */
    private static final class Own {
        @SuppressWarnings("deprecation") // the Netty of older gRPC releases lacks its successor
        static final EventLoopGroup GROUP = new io.grpc.netty.shaded.io.netty.channel.nio.NioEventLoopGroup(
                1, new DefaultThreadFactory(NAME, true));
    }

    /** Ends that thread for good. Netty then keeps the JVM for a second, so {@link System#exit} should follow. */
    public static void stop() {
        var unused = Own.GROUP.shutdownGracefully(0, 0, TimeUnit.SECONDS);
    }

    static NettyChannelBuilder assign(NettyChannelBuilder channel) {
        return Boolean.getBoolean(OWN)
                ? channel.eventLoopGroup(Own.GROUP).channelType(NioSocketChannel.class)
                : channel;
    }
}
