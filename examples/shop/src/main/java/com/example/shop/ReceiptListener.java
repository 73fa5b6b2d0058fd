package com.example.shop;

import java.util.UUID;
import org.evo4j.outbox.OutboxListener;
import org.evo4j.outbox.WriteState;
import org.evo4j.outbox.WriteStatus;
import org.springframework.stereotype.Component;

/** Hears each result at least once, so what it does must be safe to repeat. */
@Component
class ReceiptListener implements OutboxListener {
    private final OrderService orders;

    ReceiptListener(OrderService orders) {
        this.orders = orders;
    }

    @Override
    public void onSettled(WriteStatus status) {
        if (status.state() == WriteState.COMMITTED) {
            status.documentId().ifPresent(id -> orders.noteReceipt(UUID.fromString(status.key()), id));
        }
    }
}
