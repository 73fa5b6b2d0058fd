package org.evo4j.client.node;

import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.shaded.io.netty.channel.EventLoopGroup;
import io.grpc.netty.shaded.io.netty.channel.socket.nio.NioSocketChannel;
import io.grpc.netty.shaded.io.netty.util.concurrent.DefaultThreadFactory;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The threads that serve channels. They are gRPC's shared ones, which outlive the last channel by a second, and while they
 * wait in the kernel the JVM delays its exit by 300 ms. So a short-lived command takes threads that it can stop.
 */
public final class IoThreads {
    private static boolean own;
    private static @Nullable EventLoopGroup group;

    private IoThreads() {}

    /** Gives the channels that are opened from now on threads that {@link #stop} ends. */
    public static synchronized void useOwn() {
        own = true;
    }

    /** Ends all those channels. Netty then keeps the JVM for a second, so {@link System#exit} should follow. */
    public static synchronized void stop() {
        if (group != null) {
            var unused = group.shutdownGracefully(0, 0, TimeUnit.SECONDS);
        }
    }

    @SuppressWarnings("deprecation") // the Netty of older gRPC releases lacks its successor
    static synchronized NettyChannelBuilder assign(NettyChannelBuilder channel) {
        if (own && group == null) {
            group = new io.grpc.netty.shaded.io.netty.channel.nio.NioEventLoopGroup(
                    1, new DefaultThreadFactory("evo4j-io", true));
        }
        return own ? channel.eventLoopGroup(group).channelType(NioSocketChannel.class) : channel;
    }
}
