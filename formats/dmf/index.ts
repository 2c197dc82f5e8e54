/** `platter/dmf` */
export {};
