package org.evo4j.client;

import com.fasterxml.jackson.annotation.JsonValue;
import java.net.URI;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.evo4j.client.node.Addresses;
import org.jspecify.annotations.Nullable;

/**
 * What a client has seen of one node.
 *
 * @param address the node
 * @param available whether it is neither backed off nor throttled
 * @param failures its failures since its last good answer
 * @param lastFailure the last of those
 */
public record NodeHealth(URI address, boolean available, int failures, Optional<String> lastFailure) {
    /**
     * Returns its members in JSON. The address has only its scheme, host and port, since the rest may hold credentials.
     *
     * @since 0.2.0
     */
    @JsonValue
    public Map<String, @Nullable Object> toMap() {
        Map<String, @Nullable Object> map = new LinkedHashMap<>();
        map.put("address", Addresses.withoutSecrets(address).toString());
        map.put("available", available);
        map.put("failures", failures);
        map.put("lastFailure", lastFailure.orElse(null));
        return Collections.unmodifiableMap(map);
    }
}
