package com.example.shop;

import com.example.shop.contract.Receipt;
import java.util.Optional;
import java.util.UUID;
import org.evo4j.Identifier;
import org.evo4j.client.Author;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.outbox.Outbox;
import org.evo4j.outbox.Write;
import org.evo4j.outbox.WriteStatus;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

@Service
class OrderService {
    private final OrderRepository orders;
    private final Outbox outbox;
    private final Author shop;
    private final DocumentType receipts;

    record OrderView(
            UUID id,
            String item,
            int quantity,
            @Nullable Identifier receiptId,
            @Nullable WriteStatus write) {}

    OrderService(OrderRepository orders, Outbox outbox, Author shop, DataContract contract) {
        this.orders = orders;
        this.outbox = outbox;
        this.shop = shop;
        this.receipts = contract.documentType(Receipt.TYPE_NAME);
    }

    /** The row and the write commit together. The order's id is the write's key, so a repeated request adds neither. */
    @Transactional
    public void place(UUID id, String item, int quantity) {
        if (!orders.existsById(id)) {
            orders.save(new Order(id, item, quantity));
        }
        Receipt receipt = new Receipt(id.toString(), item, quantity);
        outbox.submit(id.toString(), Write.create(receipts.newDocument(shop.id(), receipt)));
    }

    @Transactional
    public void noteReceipt(UUID id, Identifier receiptId) {
        orders.findById(id).ifPresent(order -> order.setReceiptId(receiptId));
    }

    public Optional<OrderView> find(UUID id) {
        return orders.findById(id)
                .map(order -> new OrderView(
                        order.id(),
                        order.item(),
                        order.quantity(),
                        order.receiptId().orElse(null),
                        outbox.status(id.toString()).orElse(null)));
    }
}
