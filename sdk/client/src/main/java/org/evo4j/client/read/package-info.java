/** Each read as one gRPC call, with its protobuf mapping and the claim that its proof must show. Not public API. */
@NullMarked
package org.evo4j.client.read;

import org.jspecify.annotations.NullMarked;
