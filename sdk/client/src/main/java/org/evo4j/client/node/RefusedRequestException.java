package org.evo4j.client.node;

import org.evo4j.Evo4jException;

/** Several nodes call a read invalid, and none answers it. */
public final class RefusedRequestException extends Evo4jException {
    RefusedRequestException(String call, String reason) {
        super("nodes refuse " + call + ": " + reason);
    }
}
